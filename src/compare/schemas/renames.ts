// Guesses which removed attribute became which new one. A guess only adds words to a message.
import { LIMITS } from '../../model/limits.js';
import { nearMiss } from '../../model/near-miss.js';
import type { BothSides } from '../../model/origin.js';
import { describeType } from './describe.js';
import { onBothSides, type Walk } from './difference.js';
import { constraintsOf, flatten, type NormalForm } from './normal-form.js';

export interface NamedForm {
  readonly name: string;
  readonly form: NormalForm;
}

interface Outline extends NamedForm {
  readonly type: string;
  /** The attributes of the object, or of the list's items. */
  readonly keys: ReadonlySet<string>;
  readonly nameWords: ReadonlySet<string>;
  readonly documentationWords: ReadonlySet<string>;
}

const wordsOf = (text = ''): Set<string> =>
  new Set(text.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}|\d+/gu)?.map((word) => word.toLowerCase()));

/** The share of their members that two sets have in common. Two empty sets are alike. */
export function overlapOf(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const common = [...a].filter((member) => b.has(member)).length;
  return a.size + b.size === 0 ? 1 : common / (a.size + b.size - common);
}

function outlineOf({ names }: Walk, { name, form }: NamedForm): Outline {
  const items = flatten(constraintsOf(form, 'items').flatMap(({ rest }) => rest ?? []));
  const groups = [form, items].flatMap((each) => constraintsOf(each, 'attributes'));
  return {
    name,
    form,
    type: describeType({ ...form, nodes: [] }, names),
    keys: new Set(groups.flatMap(({ attributes }) => [...attributes.keys()])),
    nameWords: wordsOf(name),
    documentationWords: wordsOf(form.nodes.find(({ documentation }) => documentation)?.documentation?.text),
  };
}

/** Zero if the new attribute cannot be the old one; higher the more their names and documentation agree. */
function likeness({ equality }: Walk, gone: Outline, added: Outline): number {
  const isSame = equality.same(gone.form.schema, added.form.schema);
  if (!isSame && (gone.type !== added.type || overlapOf(gone.keys, added.keys) < 0.5)) return 0;
  const byName = overlapOf(gone.nameWords, added.nameWords) + Number(nearMiss(gone.name, [added.name]) !== undefined);
  const isDocumented = gone.documentationWords.size > 0 && added.documentationWords.size > 0;
  const byText = isDocumented ? overlapOf(gone.documentationWords, added.documentationWords) : 0;
  if (isDocumented && byText < 0.4 && byName < 0.5) return 0;
  return isSame || byName + byText > 0 ? 1 + byName + byText : 0;
}

/** The new name for each old one, where each of the two is the other's only best match. */
export function likelyRenames(walk: Walk, attributes: BothSides<readonly NamedForm[]>): Map<string, string> {
  const renames = new Map<string, string>();
  const counts = [attributes.base.length, attributes.head.length];
  if (counts.includes(0) || Math.max(...counts) > LIMITS.renameCandidates) return renames;
  const { base, head } = onBothSides((side) => attributes[side].map((each) => outlineOf(walk, each)));
  const scored = base.flatMap((gone) => head.map((added) => ({ gone, added, score: likeness(walk, gone, added) })));
  const plausible = scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  for (let left = plausible; left[0];) {
    const { gone, added, score } = left[0];
    const rivals = left.filter((other) => other.gone === gone || other.added === added);
    const tied = rivals.filter((other) => other.score === score);
    if (tied.length === 1) renames.set(gone.name, added.name);
    left = left.filter((other) => !tied.some((each) => each.gone === other.gone || each.added === other.added));
  }
  return renames;
}
