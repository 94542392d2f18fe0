import type { Json } from '../../src/model/json.js';

/** Each choice depends on the seed and its own key alone, so turning one leaves the rest of a schema as it is. */
export class Dice {
  readonly keys = new Set<string>();

  constructor(
    private readonly seed: number,
    private readonly turned?: { key: string; by: number },
  ) {}

  roll(key: string) {
    let hash = this.seed ^ 0x9e3779b9;
    for (const character of key) hash = Math.imul(hash ^ character.charCodeAt(0), 0x85ebca6b) ^ (hash >>> 13);
    hash = Math.imul(hash ^ (hash >>> 16), 0xc2b2ae35);
    return (hash ^ (hash >>> 15)) >>> 0;
  }

  pick<T>(key: string, options: readonly T[]): T {
    this.keys.add(key);
    const usual = options[this.roll(key) % options.length];
    const others = options.filter((option) => option !== usual);
    return this.turned?.key === key ? others[this.turned.by % others.length] : usual;
  }

  /** True one time in `times`. */
  once(key: string, times: number) {
    return this.pick(key, [true, ...Array<boolean>(times - 1).fill(false)]);
  }

  shuffled<T>(key: string, items: readonly T[]): T[] {
    const ranked = items.map((item, index) => ({ item, rank: this.roll(`${key} ${index}`) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }
}

/** A schema's meaning, which `spell` can write down in many ways. */
export type Sketch =
  | { kind: 'scalar'; example: Json; block: string }
  | { kind: 'list' | 'map'; block: string; element: Sketch }
  | { kind: 'variants'; word: string; options: ObjectSketch[] }
  | ObjectSketch;

export interface FieldSketch {
  name: string;
  flags: string;
  type: Sketch;
}

export interface ObjectSketch {
  kind: 'object';
  fields: FieldSketch[];
  rules: [string, Json][];
  branches: { key: string; case?: string; fields: FieldSketch[] }[];
}

export interface SchemaSketch {
  settings: Record<string, boolean>;
  root: ObjectSketch;
}

/** Blocks with a value that meets each. `(%...)` holds the expression itself. */
const BLOCKS: [string, Json][][] = [
  [
    ['', 'a'],
    ['{2}', 'a'],
    ['{1,3}', 'a'],
    ['{2,3}', 'ab'],
    ["('a','b')", 'a'],
    ["('a','b','ab')", 'b'],
    ["('a'..'b')", 'ab'],
    ["(>'a','')", 'b'],
    ['~^a~', 'a'],
    ['~^[ab]+$~', 'b'],
    ['~$Date~', '2024-02-29'],
    ['(%length(it) < 3)', 'a'],
  ],
  [
    ['', 1],
    ['(>0)', 1],
    ['(>=1)', 2],
    ['(0..2)', 1],
    ['(0,2..5)', 2],
    ['(1,2)', 1],
    ['(1,2,3)', 3],
    ['(<3)', 0],
    ['(%it > 1)', 2],
    ['(%it >= 1)', 2],
  ],
  [
    ['', 1.5],
    ['(>0)', 0.5],
    ['(>=1)', 1.5],
    ['(0..2.5)', 1.5],
    ['(0.5,1)', 0.5],
  ],
  [
    ['', true],
    ['(true)', true],
  ],
];
const SAMPLES: Json[][] = [
  ['', 'a', 'b', 'ab', 'ba', 'abab', 'c', '2024-02-29', '2023-02-29'],
  [-1, 0, 1, 2, 3, 6],
  [0, 0.5, 1, 1.5, 2.75],
  [true, false],
];
const TESTS = [
  "('a')",
  "('a','b')",
  '(>0)',
  '(1,2)',
  '(<=1)',
  '(true)',
  '(null)',
  "('b',null)",
  '(_String_)',
  '(_Integer_,_Null_)',
  '(_ListOfString_)',
  '(_EmptyList_)',
];
const FLAGS = ['', '', '@', '@', '?', '@?'];
const NAMES = ['a', 'b', 'c'];

function scalarSketch(dice: Dice, key: string, family = dice.pick(`${key} type`, BLOCKS)): Sketch {
  const [block, example] = dice.pick(`${key} block`, family);
  return { kind: 'scalar', example, block };
}

function typeSketch(dice: Dice, key: string, depth: number): Sketch {
  const kinds = ['scalar', 'scalar', 'scalar', 'scalar', 'scalar', 'list', 'list', 'map', 'object', 'variants'];
  const kind = depth > 1 ? 'scalar' : dice.pick(`${key} kind`, kinds);
  if (kind === 'scalar') return scalarSketch(dice, key);
  if (kind === 'object') return objectSketch(dice, key, depth + 1);
  if (kind === 'variants') {
    const options = ['1', '2'].map((option) => objectSketch(dice, `${key}/${option}`, 2));
    return { kind, word: dice.pick(`${key} word`, ['$oneOf', '$anyOf']), options };
  }
  const element = dice.once(`${key} objects`, 3)
    ? objectSketch(dice, `${key}[]`, 2, '#')
    : scalarSketch(dice, `${key}[]`);
  if (kind === 'map')
    return { kind, element, block: dice.pick(`${key} entries`, ['[*:*]', '[*:1]', '[~^a~:*]', '[~^[ab]$~:2]']) };
  return {
    kind: 'list',
    element,
    block: dice.pick(`${key} size`, ['[*]', '[1]', '[1,2]', '[2,*]', '[*] !', '[1,2] !']),
  };
}

function fieldSketch(dice: Dice, key: string, name: string, depth: number, mark = ''): FieldSketch {
  const own = `${key}.${name}`;
  const type = typeSketch(dice, own, depth);
  const isKey = mark !== '' && type.kind === 'scalar' && (name === 'a' || dice.once(`${own} key`, 3));
  return { name, type, flags: dice.pick(`${own} flags`, FLAGS) + (isKey ? mark : '') };
}

function branchFields(dice: Dice, key: string, around: FieldSketch[]): FieldSketch[] {
  const fields = [fieldSketch(dice, key, dice.pick(`${key} name`, ['x', 'y']), 2)];
  const adapter = dice.pick(`${key} adapter`, ['', '', '$amend', '$override']);
  const { name, type } = around[around.length - 1];
  if (adapter === '' || type.kind !== 'scalar') return fields;
  const family = BLOCKS.find((blocks) =>
    blocks.some(([block, example]) => block === type.block && example === type.example),
  );
  return [
    ...fields,
    {
      name,
      flags: `${adapter} ${dice.pick(`${key} adapts`, FLAGS)}`,
      type: scalarSketch(dice, `${key} adapted`, family),
    },
  ];
}

function objectSketch(dice: Dice, key: string, depth: number, mark = ''): ObjectSketch {
  const names = NAMES.filter((name) => name !== 'c' || !dice.once(`${key} short`, 3));
  const fields = names.map((name) => fieldSketch(dice, key, name, depth, mark));
  const sketch: ObjectSketch = { kind: 'object', fields, rules: [], branches: [] };
  const outside =
    depth > 0 ? ['parent.a', 'root.b'] : ['a.a', 'b.b'].filter((_, index) => fields[index].type.kind === 'object');
  const path = (slot: string) => dice.pick(`${key} ${slot}`, [...names, ...names, ...outside]);
  const condition = (slot: string) => {
    const word = dice.pick(`${key} ${slot} word`, ['If', 'If', 'IfNot', 'IfExist', 'IfNotExist']);
    return `${word} ${path(`${slot} trigger`)}${word.endsWith('Exist') ? '' : dice.pick(`${key} ${slot} test`, TESTS)}`;
  };
  if (dice.once(`${key} open`, 6)) sketch.rules.push(['$additionalProperties', dice.once(`${key} is open`, 2)]);
  if (dice.once(`${key} conditional`, 3))
    sketch.rules.push([dice.pick(`${key} action`, ['$required', '$forbidden']) + condition('rule'), [path('target')]]);
  if (dice.once(`${key} group`, 4)) {
    const groups = ['$required', '$atLeastOne', '$mutuallyExclusive', '$exactlyOne', '$allOrNone'];
    sketch.rules.push([dice.pick(`${key} which group`, groups), names.slice(-2)]);
  }
  const form = dice.pick(`${key} applied`, ['', '', '', 'if', 'else', 'switch']);
  const head = form === 'switch' ? `$appliedIf ${path('switch')}` : `$applied${condition('branch')}`;
  const tests = new Set([0, 1].map((index) => (form === 'switch' ? dice.pick(`${key} case ${index}`, TESTS) : '')));
  const cases = { if: [undefined], else: [undefined, '$else'], switch: [...tests, '$else', '$notExist'] }[form] ?? [];
  sketch.branches = cases.map((label, index) => ({
    key: head,
    case: label,
    fields: branchFields(dice, `${key} branch ${index}`, fields),
  }));
  return sketch;
}

export function schemaSketch(dice: Dice): SchemaSketch {
  const settings = ['$additionalProperties', '$nullAsAbsentIfUndeclared'].filter((setting) => dice.once(setting, 5));
  return { settings: Object.fromEntries(settings.map((setting) => [setting, true])), root: objectSketch(dice, '', 0) };
}

/** A document that is likely, but not sure, to be valid. */
export function sample(type: Sketch, dice: Dice, key = ''): Json {
  if (key !== '' && dice.once(`${key} odd`, 16)) return dice.pick(`${key} oddity`, [null, null, null, 'a', 1, [], {}]);
  if (type.kind === 'variants') return sample(dice.pick(`${key} option`, type.options), dice, `${key}/`);
  if (type.kind === 'scalar') {
    const family = BLOCKS.findIndex((blocks) => blocks.some(([, example]) => example === type.example));
    return dice.once(`${key} other`, 4) ? dice.pick(`${key} value`, SAMPLES[family]) : type.example;
  }
  if (type.kind !== 'object') {
    const items = NAMES.slice(0, dice.pick(`${key} size`, [0, 1, 1, 2, 2, 3])).map(
      (name) => [name, sample(type.element, dice, `${key}[${name}]`)] as const,
    );
    return type.kind === 'map' ? Object.fromEntries(items) : items.map(([, item]) => item);
  }
  const branch = dice.pick(`${key} branch`, [undefined, ...type.branches]);
  const stray: FieldSketch[] = dice.once(`${key} stray`, 16) ? [{ ...type.fields[0], name: 'z' }] : [];
  const fields = [...type.fields, ...(branch?.fields ?? []), ...stray];
  const present = fields.filter(({ name, flags }) => !dice.once(`${key}.${name} absent`, flags.includes('@') ? 16 : 2));
  return Object.fromEntries(present.map((field) => [field.name, sample(field.type, dice, `${key}.${field.name}`)]));
}
