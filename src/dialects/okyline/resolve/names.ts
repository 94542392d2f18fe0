import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Origin } from '../../../model/origin.js';
import type { Entry } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { declarationsOf, objectsOf, typesAt } from '../declarations.js';
import type { Body } from '../effective.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { parsePath, pathText, pathTo, type Path } from '../syntax/path.js';
import type { Log } from './log.js';

/** A field that a directive names. */
export interface Mention {
  readonly path: Path;
  readonly origin: Origin;
  /** The directive's first word. */
  readonly word: string;
  readonly role: 'trigger' | 'target' | 'member';
  /** The presence rule that lists it. */
  readonly rule?: { readonly key: string; readonly entry: Entry };
}

/** A declared name stands for itself even if it is no identifier, such as `content-type`. */
export function pathIn(text: string, origin: Origin, isDeclared: (name: string) => boolean): Path {
  const path = parsePath(text);
  if (path && Math.max(path.names.length, path.from === 'root' ? 0 : path.from) > OKYLINE_LIMITS.pathSteps)
    refuse(origin, `A path has over ${OKYLINE_LIMITS.pathSteps} steps, which is the limit.`);
  const [first] = path?.names ?? [];
  const leadsToField = first !== undefined && (path?.from !== 0 || isDeclared(first));
  if (!leadsToField && isDeclared(text)) return pathTo(text);
  if (path) return path;
  if (text !== '' && !/[.[\]]/.test(text)) return pathTo(text);
  return refuse(
    origin,
    `${quote(text)} is no valid path: join names with dots, after one of \`this\`, \`parent\` or \`root\`.`,
  );
}

/** Annex D.9.2: what a conditional directive requires or forbids must be a field of the object or of a branch. */
export function checkTarget(
  log: Log,
  body: Body,
  { path, origin, word, role }: Mention,
  isOpen: boolean,
): Diagnostic | undefined {
  const [name] = path.names;
  if (role === 'trigger' || path.from !== 0 || name === undefined) return undefined;
  const declarations = declarationsOf(body);
  const [field] = declarations.get(name) ?? [];
  if (field) return void log.links.push({ from: origin, to: [field.type.origin] });
  const problem = `${quote(word)} names ${quote(name)}, which`;
  if (body.virtuals.some((virtual) => virtual.name === name))
    return errorAt(origin, `${problem} is a virtual field. Only fields of the data can be present or absent.`);
  if (body.isBroken || (role === 'member' && (isOpen || word === '$forbidden'))) return undefined;
  const message = `${problem} is not a field of this object.${log.hint(name, declarations)}`;
  return { kind: role === 'target' ? 'error' : 'suspicious', message, origin, subject: name };
}

/** A path that runs into a closed object without that field is legal, but never found. */
export function checkDepth(log: Log, body: Body, { path, origin }: Mention, isOpen: (body: Body) => boolean): void {
  const { from, names } = path;
  if (from !== 0 || names.length < 2 || typesAt(body, names).length > 0) return;
  const holders = typesAt(body, names.slice(0, -1));
  const bodies = holders.flatMap(objectsOf).map((shape) => shape.body());
  const isUnknown = holders.length === 0 || holders.some(({ shape }) => shape.kind === 'broken');
  if (isUnknown || bodies.some((holder) => holder.isBroken || isOpen(holder))) return;
  const hint = log.hint(names.at(-1) ?? '', ...bodies.map(declarationsOf));
  log.suspect(origin, `The path ${quote(pathText(path))} leads to no declared field, so it is never found.${hint}`);
}
