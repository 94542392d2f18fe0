import type { Json } from '../../src/model/json.js';
import { json } from '../support/repository.js';
import type { Dice, FieldSketch, ObjectSketch, SchemaSketch, Sketch } from './generate.js';

type Member = [string, Json];

/** Writes a schema down, with the dice choosing what is inline or named, the names, the order and the spacing. */
export function spell({ settings, root }: SchemaSketch, dice: Dice): string {
  const tables: Record<string, Member[]> = { $defs: [], $format: [], $nomenclature: [], $compute: [] };
  const objectOf = (at: string, members: Member[]) => Object.fromEntries(dice.shuffled(`${at} order`, members));

  const declare = (table: string, at: string, value: Json, constraints = '') => {
    const name = `N${dice.roll(`${at} ${table} name`).toString(36)}`;
    tables[table].push([constraints ? `${name}|${constraints}` : name, value]);
    return name;
  };

  const blockOf = (block: string, at: string) => {
    const isNamed = dice.once(`${at} named`, 2);
    if (block.startsWith('(%')) {
      const text = block.slice(2, -1);
      return `(%${declare('$compute', at, isNamed ? `%${declare('$compute', `${at} inner`, text)}` : text)})`;
    }
    if (isNamed && block.startsWith('~^')) return `~$${declare('$format', at, block.slice(1, -1))}~`;
    if (isNamed && /^\('\w+'(,'\w+')*\)$/.test(block))
      return `($${declare('$nomenclature', at, block.replace(/[()']/g, ''))})`;
    return block.replaceAll(',', dice.pick(`${at} comma`, [',', ' , ']));
  };

  /** The constraints and the example. */
  const typeOf = (type: Sketch, at: string, isInline: boolean): Member => {
    if (type.kind === 'list' || type.kind === 'map') {
      const [constraints, example] = typeOf(type.element, `${at}[]`, isInline);
      const inner = constraints === '$ref' || constraints === '' ? constraints : `-> ${constraints}`;
      return [`${type.block} ${inner}`, type.kind === 'list' ? [example] : { a: example }];
    }
    let written: Member;
    if (type.kind === 'scalar') written = [blockOf(type.block, at), type.example];
    else if (type.kind === 'variants') {
      const options = type.options.map((option, index) => bodyOf(option, `${at}/${index}`));
      written = [`${type.word} $obj`, dice.shuffled(`${at} options`, options)];
    } else written = ['', bodyOf(type as ObjectSketch, at)];
    if (isInline || dice.once(`${at} inline`, 2)) return written;
    return ['$ref', `&${declare('$defs', at, written[1], written[0])}`];
  };

  const fieldOf = ({ name, flags, type }: FieldSketch, at: string, isInline = false): Member => {
    const [constraints, example] = typeOf(type, `${at}.${name}`, isInline || flags.includes('$'));
    return [`${name}${dice.pick(`${at}.${name} bar`, ['|', ' | '])}${flags} ${constraints}`, example];
  };

  const bodyOf = ({ fields, rules, branches }: ObjectSketch, at: string): Json => {
    const own: Member[] = [];
    const template: Member[] = [];
    const place = (key: string) =>
      dice.once(`${at} includes`, 2) && dice.once(`${at} ${key} moves`, 2) ? template : own;
    for (const field of fields) {
      const home = place(field.name);
      const adapter =
        home === template &&
        field.type.kind === 'scalar' &&
        dice.pick(`${at}.${field.name} adapter`, ['', '$amend', '$override']);
      if (!adapter || field.type.kind !== 'scalar') home.push(fieldOf(field, at, branches.length > 0));
      else if (adapter === '$amend') {
        template.push(fieldOf({ ...field, flags: '' }, at, true));
        own.push([`${field.name}|$amend ${field.flags}`, field.type.example]);
      } else {
        template.push([`${field.name}|@?`, field.type.example]);
        own.push(fieldOf({ ...field, flags: `$override ${field.flags}` }, at));
      }
    }
    for (const rule of rules) place(rule[0]).push(rule);
    if (branches.length > 0) {
      const members = branches.flatMap((branch, index): Member[] => {
        const inside = branch.fields.map((field) => fieldOf(field, `${at} branch ${index}`));
        return branch.case === undefined ? inside : [[branch.case, Object.fromEntries(inside)]];
      });
      place('branches').push([branches[0].key, Object.fromEntries(members)]);
    }
    if (template.length === 0) return objectOf(at, own);
    const isStateless = !template.some(([key]) => /^\$|%|\$ref/.test(key));
    if (isStateless && dice.once(`${at} removes`, 2)) {
      template.push(['spare|@', 1]);
      own.push(['$remove', ['spare']]);
    }
    return objectOf(at, [
      ...own,
      ['$ref', `&${declare('$defs', `${at} template`, objectOf(`${at} template`, template))}`],
    ]);
  };

  const $oky = bodyOf(root, '');
  const blocks = Object.entries(tables).map(([table, members]): Member => [table, objectOf(table, members)]);
  return json(objectOf('root', [...Object.entries(settings), ['$oky', $oky], ...blocks]));
}
