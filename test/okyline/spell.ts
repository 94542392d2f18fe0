import type { Json } from '../../src/model/json.js';
import { json } from '../support/repository.js';
import type { Dice, FieldSketch, ObjectSketch, SchemaSketch, Sketch } from './generate.js';
import { Importing } from './workspace.js';

type Member = [string, Json];

const BLOCKS = ['$defs', '$format', '$nomenclature', '$compute'];
/** The schema, and two libraries. Each may import from those after it. */
const IDS = ['', 'near', 'far.away'];

/**
 * Writes a schema down, with the dice choosing what is inline, named or imported, the names, the order and the spacing.
 * The files count their names alike, so one name means different things in them.
 */
export function spell({ settings, root }: SchemaSketch, dice: Dice): Importing {
  const files = IDS.map(() => ({
    deps: {} as Record<string, string>,
    count: dice.roll('first name') % 3,
    entries: Object.fromEntries(BLOCKS.map((block) => [block, [] as Member[]])),
    imports: Object.fromEntries(BLOCKS.map((block) => [block, [] as Member[]])),
  }));
  const isSplit = !dice.once('one file', 3);
  const mark = dice.pick('reference mark', ['$ref', '']);
  const objectOf = (at: string, members: Member[]) => Object.fromEntries(dice.shuffled(`${at} order`, members));
  /** The file that is being written. */
  let current = 0;

  const homeOf = (at: string) => (isSplit ? Math.max(current, dice.pick(`${at} home`, [0, 0, 1, 2])) : 0);

  const writeIn = <T>(home: number, write: () => T) => {
    const outer = current;
    current = home;
    const written = write();
    current = outer;
    return written;
  };

  const imported = (block: string, name: string, from: number, into: number) => {
    if (from === into) return name;
    const alias = `N${files[into].count++}`;
    files[into].deps[IDS[from]] = dice.pick(`${into} ${from} range`, ['^1.0.0', '~1.2.0', '1.2.3']);
    files[into].imports[block].push([alias, `&${IDS[from]}.${name}`]);
    return alias;
  };

  /** `write` gives the constraints and the value. */
  const declare = (block: string, at: string, write: () => Member, home = homeOf(`${at} ${block}`)) => {
    const [constraints, value] = writeIn(home, write);
    const name = `N${files[home].count++}`;
    files[home].entries[block].push([constraints ? `${name}|${constraints}` : name, value]);
    const relay = home - current === 2 && dice.once(`${at} re-exported`, 2) ? 1 : home;
    return imported(block, imported(block, name, home, relay), relay, current);
  };

  const blockOf = (block: string, at: string) => {
    const isNamed = dice.once(`${at} named`, 2);
    if (block.startsWith('(%')) {
      const text = block.slice(2, -1);
      const inner = () => `%${declare('$compute', `${at} inner`, () => ['', text])}`;
      return `(%${declare('$compute', at, () => ['', isNamed ? inner() : text])})`;
    }
    if (isNamed && block.startsWith('~^')) return `~$${declare('$format', at, () => ['', block.slice(1, -1)])}~`;
    if (isNamed && /^\('\w+'(,'\w+')*\)$/.test(block))
      return `($${declare('$nomenclature', at, () => ['', block.replace(/[()']/g, '')])})`;
    return block.replaceAll(',', dice.pick(`${at} comma`, [',', ' , ']));
  };

  /** The constraints and the example. */
  const typeOf = (type: Sketch, at: string, isInline: boolean): Member => {
    if (type.kind === 'list' || type.kind === 'map') {
      const [constraints, example] = typeOf(type.element, `${at}[]`, isInline);
      const inner = constraints === '$ref' || constraints === '' ? constraints : `-> ${constraints}`;
      return [`${type.block} ${inner}`, type.kind === 'list' ? [example] : { a: example }];
    }
    const write = (): Member => {
      if (type.kind === 'scalar') return [blockOf(type.block, at), type.example];
      if (type.kind !== 'variants') return ['', bodyOf(type as ObjectSketch, at)];
      const options = type.options.map((option, index) => {
        const body = (): Member => ['', bodyOf(option, `${at}/${index}`)];
        return dice.once(`${at}/${index} named`, 3) ? `&${declare('$defs', `${at}/${index}`, body)}` : body()[1];
      });
      return [`${type.word} $obj`, dice.shuffled(`${at} options`, options)];
    };
    return isInline || dice.once(`${at} inline`, 2) ? write() : [mark, `&${declare('$defs', at, write)}`];
  };

  const fieldOf = ({ name, flags, type }: FieldSketch, at: string, isInline = false): Member => {
    const [constraints, example] = typeOf(type, `${at}.${name}`, isInline || flags.includes('$'));
    return [`${name}${dice.pick(`${at}.${name} bar`, ['|', ' | '])}${flags} ${constraints}`, example];
  };

  const bodyOf = ({ fields, rules, branches }: ObjectSketch, at: string): Json => {
    const own: Member[] = [];
    const template: Member[] = [];
    const templateHome = homeOf(`${at} template`);
    const writeFor = <T>(home: Member[], write: () => T) => writeIn(home === template ? templateHome : current, write);
    const place = (key: string) =>
      dice.once(`${at} includes`, 2) && dice.once(`${at} ${key} moves`, 2) ? template : own;
    for (const field of fields) {
      const home = place(field.name);
      const adapter =
        home === template &&
        field.type.kind === 'scalar' &&
        dice.pick(`${at}.${field.name} adapter`, ['', '$amend', '$override']);
      if (!adapter || field.type.kind !== 'scalar')
        home.push(writeFor(home, () => fieldOf(field, at, branches.length > 0)));
      else if (adapter === '$amend') {
        template.push(writeFor(template, () => fieldOf({ ...field, flags: '' }, at, true)));
        own.push([`${field.name}|$amend ${field.flags}`, field.type.example]);
      } else {
        template.push([`${field.name}|@?`, field.type.example]);
        own.push(fieldOf({ ...field, flags: `$override ${field.flags}` }, at));
      }
    }
    for (const rule of rules) place(rule[0]).push(rule);
    if (branches.length > 0) {
      const home = place('branches');
      const members = branches.flatMap((branch, index): Member[] => {
        const inside = branch.fields.map((field) => writeFor(home, () => fieldOf(field, `${at} branch ${index}`)));
        return branch.case === undefined ? inside : [[branch.case, Object.fromEntries(inside)]];
      });
      home.push([branches[0].key, Object.fromEntries(members)]);
    }
    if (template.length === 0) return objectOf(at, own);
    const isStateless = !template.some(([key, value]) => /^\$|%|"&/.test(key + JSON.stringify(value)));
    if (isStateless && dice.once(`${at} removes`, 2)) {
      template.push(['spare|@', 1]);
      own.push(['$remove', ['spare']]);
    }
    return objectOf(at, [
      ...own,
      [
        '$ref',
        `&${declare('$defs', `${at} template`, () => ['', objectOf(`${at} template`, template)], templateHome)}`,
      ],
    ]);
  };

  const $oky = bodyOf(root, '');
  const [main, ...libraries] = files.map(({ deps, entries, imports }, index) => {
    const blocks = BLOCKS.map((block): Member => {
      const aliases: Member[] = imports[block].length > 0 ? [['$import', Object.fromEntries(imports[block])]] : [];
      return [block, objectOf(block, [...entries[block], ...aliases])];
    });
    const members: Member[] = [
      ...Object.entries(settings),
      ['$version', '1.2.3'],
      ['$oky', index === 0 ? $oky : {}],
      ...blocks,
    ];
    if (index > 0) members.push(['$id', IDS[index]]);
    if (Object.keys(deps).length > 0) members.push(['$deps', deps]);
    return json(objectOf('root', members));
  });
  return new Importing(main, { 'near.oky.json': libraries[0], 'far.oky.json': libraries[1] });
}
