import { includedVia, type Inclusion } from '../../../model/origin.js';
import type { Default, Deprecation, Documentation } from '../../../model/schema.js';
import type { Site } from '../binder/names.js';
import type { Shape } from '../binder/shapes.js';
import { decisiveWrites, type Write } from '../binder/writes.js';
import type { Decorator, Expression, Span } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { stringBodyAt } from '../syntax/strings.js';
import { PARAMETER_MARK, type Normaliser } from './normal-form.js';

const LONGEST_SHOWN = 120;

export function documentationOf({ file }: Site, span: Span | undefined): Documentation | undefined {
  return span && { text: stringBodyAt(file.text, span).raw, origin: rangeOf(file, span) };
}

/** `@deprecated` is strict unless it says otherwise. KCL ignores arguments that have no name. */
export function deprecationOf(
  { file }: Site,
  decorators: readonly Decorator[],
  via: readonly Inclusion[] = [],
): Deprecation | undefined {
  const decorator = decorators.find(({ name }) => name === 'deprecated');
  if (!decorator) return undefined;
  const argument = (wanted: string): Expression | undefined =>
    decorator.arguments.find(({ name }) => name?.name === wanted)?.value;
  const reason = argument('reason');
  const strict = argument('strict');
  return {
    reason: reason?.kind === 'string' ? reason.value : undefined,
    rejectsUse: strict?.kind !== 'boolean' || strict.value,
    origin: includedVia(rangeOf(file, decorator), via),
  };
}

/** The default of a parameter or an index signature. */
export function simpleDefaultOf(
  normaliser: Normaliser,
  value: Expression | undefined,
  site: Site,
): Default | undefined {
  if (!value) return undefined;
  const { text, uses } = normaliser.of(value, { site });
  return { text, origin: includedVia(rangeOf(site.file, value), uses) };
}

/** In `a: A = A {...}` the second `A` makes no difference, because a dict would be converted to `A` too. */
function withoutOwnSchema(write: Write, { members }: Shape): Write {
  const { name, value, part, site } = write;
  const member = members.get(name.name);
  if (part || value.kind !== 'instance' || value.arguments.length > 0 || member?.type?.kind !== 'named') return write;
  const isOwn =
    member.site.namespace === site.namespace && pathOf(value.schema)?.join('.') === member.type.path.join('.');
  return isOwn ? { ...write, value: value.config } : write;
}

/** What an attribute holds when the config leaves it out, from all the statements that write to it. */
export function defaultOf(
  normaliser: Normaliser,
  shape: Shape,
  name: string,
  bound: readonly string[],
): Default | undefined {
  const writes = decisiveWrites(shape.writes.get(name) ?? []);
  const [first] = writes;
  if (!first || (writes.length === 1 && first.value.kind === 'nothing' && first.value.name === 'Undefined'))
    return undefined;
  const { text, uses } = normaliser.ofWrites(
    writes.length === 1 ? [withoutOwnSchema(first, shape)] : writes,
    shape,
    bound,
  );
  const isComputed =
    first.value.kind !== 'string' &&
    (text.length > LONGEST_SHOWN || writes.length > 1 || /\blambda\b/.test(text) || text.includes(PARAMETER_MARK));
  return { text, isComputed, origin: includedVia(rangeOf(first.site.file, first.value), uses.slice(1)) };
}
