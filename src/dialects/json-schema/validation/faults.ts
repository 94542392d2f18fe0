import { uniqueBy } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { stringifyJson } from '../../../model/json.js';
import { didYouMean } from '../../../model/near-miss.js';
import { formatPosition, type Origin } from '../../../model/origin.js';
import { childOf, textOf, toJson, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { byPosition, itemsOf, spanning } from '../../../syntax/values.js';
import { describeValue } from '../keyword.js';
import { unescapeStep } from '../resolver.js';
import { isExcused, type Leniency } from './leniency.js';
import { entriesOf } from './members.js';
import { memberAt, Tasks, type Place, type Task } from './places.js';
import type { Run, UnitError } from './run.js';

interface FailedKeyword extends Task {
  readonly keyword: string;
  readonly message: string;
  readonly name?: string;
  readonly origin?: Origin;
}

/** An error is a keyword that failed, a subschema that has the details, or a failed branch that is no fault. */
function readError({ pointer, failure }: UnitError, top: Place): FailedKeyword | Task | undefined {
  if ('isQuiet' in failure) return undefined;
  const place = pointer.split('/').slice(1).map(unescapeStep).reduce(memberAt, top);
  if ('node' in failure) return { ...failure, place };
  return { node: failure.delegate, place: failure.member === undefined ? place : memberAt(place, failure.member) };
}

/** The only branch of a failed union that takes this type of value. Its errors are more precise than the union's. */
function intendedBranch(run: Run, { node, place, keyword }: FailedKeyword): Task | undefined {
  if (keyword !== 'anyOf' && keyword !== 'oneOf') return undefined;
  const branches = itemsOf(childOf(node.value, keyword)).map((branch) => run.resolver.child(node, branch));
  const [only, another] = branches.filter((branch) => !isOfWrongType(run, { node: branch, place }));
  return only && !another ? { node: only, place } : undefined;
}

function isOfWrongType(run: Run, { node, place }: Task): boolean {
  const nodes = new Set([node]);
  for (const next of nodes) {
    for (const error of run.errorsOf(next, place.json)) {
      const found = readError(error, place);
      if (found?.place !== place) continue;
      if (!('keyword' in found)) nodes.add(found.node);
      else if (found.keyword === 'type') return true;
    }
  }
  return false;
}

/** The faults of a document, in the order of its lines. */
export function faultsOf(run: Run, top: Task, leniency: Leniency): Diagnostic[] {
  const faults: Diagnostic[] = [];
  const tasks = new Tasks(top);
  for (const task of tasks.all) {
    for (const error of run.errorsOf(task.node, task.place.json)) {
      const found = readError(error, task.place);
      if (!found) continue;
      if (!('keyword' in found)) tasks.add(found);
      else {
        const branch = intendedBranch(run, found);
        if ((branch && tasks.add(branch)) || isExcused(leniency, found.keyword, found.place)) continue;
        // A branch that was taken to pass may be what makes these fail.
        if (run.skipped.size === 0 || (found.keyword !== 'oneOf' && found.keyword !== 'not'))
          faults.push(describe(found));
      }
    }
  }
  const distinct = uniqueBy(faults, ({ origin, message }) => `${formatPosition(origin)} ${message}`);
  return distinct.sort(byPosition);
}

function describe(failed: FailedKeyword): Diagnostic {
  const { node, place, keyword, name } = failed;
  const entry = node.value.kind === 'map' ? node.value.entries.get(keyword) : undefined;
  const listing = itemsOf(entry?.value).find((item) => name !== undefined && textOf(item) === name);
  const suspects = [failed.origin, listing?.origin, entry && spanning(entry.keyOrigin, entry.value), node.value.origin];
  const named = keyword === 'propertyNames' && name !== undefined ? memberAt(place, name) : place;
  const isAboutValue = place.value.kind === 'scalar' && keyword !== 'false';
  return {
    kind: 'error',
    message: `${place.path ? quote(place.path) : 'The document'} ${messageOf(failed, entry?.value)}.${hintFor(failed)}`,
    origin: isAboutValue ? place.value.origin : (named.keyOrigin ?? place.value.origin),
    subject: name ?? place.key,
    suspects: suspects.filter((origin) => origin !== undefined),
  };
}

/** The declared attribute that a forbidden one probably misspells. */
function hintFor({ node, place, keyword }: FailedKeyword): string {
  const declared = keyword === 'false' ? entriesOf(childOf(node.parent?.value, 'properties')) : [];
  return didYouMean(
    place.key ?? '',
    declared.map(([name]) => name),
  );
}

function messageOf({ node, place, keyword, message, name = '' }: FailedKeyword, operand: Value | undefined): string {
  if (keyword === 'false') {
    const [holder] = entriesOf(node.parent?.value).find(([, value]) => value === node.value) ?? [];
    return holder ? `is not allowed (${quote(`${holder}: false`)})` : 'is not allowed by the schema';
  }
  if (keyword === '') return message;
  if (node.resource.draft.keywords.get(keyword)?.validate) return `${message} (${quote(keyword)})`;
  if (keyword === 'required') return `lacks the attribute ${quote(name)}, which is \`required\``;
  if (keyword === 'propertyNames') return `has the key ${quote(name)}, which \`propertyNames\` does not allow`;
  const isShown = operand && (operand.kind === 'scalar' || keyword === 'enum' || keyword === 'const');
  const constraint = quote(isShown ? `${keyword}: ${stringifyJson(toJson(operand))}` : keyword);
  const demand = keyword === 'pattern' ? 'must match the pattern' : message.replace('NOT', 'not');
  const actual = place.value.kind === 'scalar' || keyword === 'type' ? `, but is ${describeValue(place.value)}` : '';
  return `${keyword === 'not' ? 'must not match the excluded schema' : demand} (${constraint})${actual}`;
}
