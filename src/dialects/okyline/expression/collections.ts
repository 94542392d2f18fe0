import { childOf } from '../../../model/value.js';
import { plain, type Builtin, type Builtins, type Caller } from './builtin.js';
import {
  Amount,
  ComputeError,
  datumOf,
  describe,
  integer,
  isList,
  parseAmount,
  Place,
  textOf,
  wholeOf,
  type Datum,
} from './datum.js';
import { addNumbers, areEqual, divide, order } from './operators.js';
import { joined } from './strings.js';

type Items = readonly Datum[];

/** A list's items or a map's values. Null has none. */
function itemsOf(datum: Datum): Items {
  if (datum === null || isList(datum)) return datum ?? [];
  if (datum instanceof Place) return Array.from(datum.object.entries.values(), ({ value }) => datumOf(value, datum));
  throw new ComputeError(`expected a list or a map, but got ${describe(datum)}`);
}

function iterating(fewest: number, most: number, apply: (items: Items, caller: Caller) => Datum): Builtin {
  return { fewest, most, iterates: true, apply: ([collection = null], caller) => apply(itemsOf(collection), caller) };
}

const present = (items: Items): Items => items.filter((item) => item !== null);
const total = (items: Items): Datum => present(items).reduce(addNumbers, integer(0));
const mapped = (items: Items, caller: Caller): Items => items.map((_, index) => caller.visit(1, items, index));

/** Works on the elements themselves, or on an expression of each. Nulls are left out. */
function aggregate(apply: (values: Items, places: number) => Datum): Builtin {
  return iterating(1, 2, (items, caller) =>
    apply(present(caller.argumentCount > 1 ? mapped(items, caller) : items), caller.places),
  );
}

function searching(apply: (items: Items, holds: (item: Datum, index: number) => boolean) => Datum): Builtin {
  return iterating(2, 2, (items, caller) => apply(items, (_, index) => caller.visit(1, items, index) === true));
}

function extreme(sign: number): Builtin {
  return aggregate((values) =>
    values.reduce<Datum>((best, value) => (best === null || sign * order(value, best) > 0 ? value : best), null),
  );
}

/** As `==`, and a number also equals its digits, as the entries of a nomenclature are text. */
function isSameMember(value: Datum, member: Datum, places: number): boolean {
  if (value instanceof Amount && typeof member === 'string')
    return areEqual(value, parseAmount(member) ?? null, places);
  return typeof value === 'string' && member instanceof Amount
    ? isSameMember(member, value, places)
    : areEqual(value, member, places);
}

function isIn([value = null, ...set]: Items, caller: Caller): boolean {
  const members = set.flatMap((part) => {
    const keys = caller.nomenclature(part)?.keys();
    return keys ? [...keys] : part;
  });
  const wanted = isList(value) ? value : [value];
  caller.spend(wanted.length * members.length);
  return wanted.every((item) => item !== null && members.some((member) => isSameMember(item, member, caller.places)));
}

function lookup([key = null, source = null]: Items, caller: Caller): Datum {
  if (key === null) return null;
  if (source instanceof Place) return datumOf(childOf(source.object, textOf(key)), source);
  return caller.nomenclature(source)?.get(textOf(key)) ?? null;
}

/** A string is the key of a map, and never an index. */
function elementAt(collection: Datum, position: Datum): Datum {
  if (position instanceof Amount) return itemsOf(collection)[wholeOf(position)] ?? null;
  const isKey = typeof position === 'string' && collection instanceof Place;
  return isKey ? datumOf(childOf(collection.object, position), collection) : null;
}

export const COLLECTION_FUNCTIONS: Builtins = {
  sum: aggregate(total),
  average: aggregate((values, places) => divide(total(values), integer(values.length), places)),
  min: extreme(-1),
  max: extreme(1),
  count: aggregate((values) => integer(values.length)),
  countAll: plain(1, 1, (collection) => integer(itemsOf(collection).length)),
  countIf: searching((items, holds) => integer(items.filter(holds).length)),
  exists: searching((items, holds) => items.some(holds)),
  notExists: searching((items, holds) => !items.some(holds)),
  filter: searching((items, holds) => items.filter(holds)),
  findFirst: searching((items, holds) => items.find(holds) ?? null),
  findLast: searching((items, holds) => items.findLast(holds) ?? null),
  map: iterating(2, 2, mapped),
  sumIf: iterating(3, 3, (items, caller) =>
    total(items.map((_, index) => (caller.visit(1, items, index) === true ? caller.visit(2, items, index) : null))),
  ),
  firstOf: plain(1, 1, (collection) => itemsOf(collection)[0] ?? null),
  lastOf: plain(1, 1, (collection) => itemsOf(collection).at(-1) ?? null),
  at: plain(2, 2, elementAt),
  join: plain(2, 2, (collection, separator) => joined(present(itemsOf(collection)).map(textOf), textOf(separator))),
  in: { fewest: 2, most: Infinity, apply: isIn },
  lookup: { fewest: 2, most: 2, apply: lookup },
};
