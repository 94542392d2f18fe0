import { getOrAdd } from '../../../model/collections.js';
import { includedVia, type Inclusion } from '../../../model/origin.js';
import type { Default, Deprecation, Documentation } from '../../../model/schema.js';
import type { Site } from '../declarations/names.js';
import type { Shape } from '../declarations/shapes.js';
import { decisiveWrites } from '../declarations/writes.js';
import type { Decorator, Expression, Span } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import type { Normaliser } from './normal-form.js';

const LONGEST_SHOWN = 120;

const docstrings = new WeakMap<Span, Documentation>();

export function documentationOf({ file }: Site, span: Span | undefined): Documentation | undefined {
  if (!span) return undefined;
  const read = (): Documentation => {
    const written = file.text.slice(span.start, span.end);
    const [opening = '', quotes = ''] = /^[rR]?("""|'''|"|')/.exec(written) ?? [];
    return { text: written.slice(opening.length, written.length - quotes.length), origin: rangeOf(file, span) };
  };
  return getOrAdd(docstrings, span, read);
}

/** `@deprecated(version, reason, strict)`, which is strict unless it says otherwise. */
export function deprecationOf(
  { file }: Site,
  decorators: readonly Decorator[],
  via: readonly Inclusion[] = [],
): Deprecation | undefined {
  const decorator = decorators.find(({ name }) => name === 'deprecated');
  if (!decorator) return undefined;
  const argument = (wanted: string, position: number): Expression | undefined =>
    decorator.arguments.find(({ name }, index) => (name ? name.name === wanted : index === position))?.value;
  const reason = argument('reason', 1);
  const strict = argument('strict', 2);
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
  const { text, uses } = normaliser.ofWrites(writes, shape, bound);
  const isComputed =
    first.value.kind !== 'string' && (text.length > LONGEST_SHOWN || writes.length > 1 || /\blambda\b/.test(text));
  return { text, isComputed, origin: includedVia(rangeOf(first.site.file, first.value), uses.slice(1)) };
}
