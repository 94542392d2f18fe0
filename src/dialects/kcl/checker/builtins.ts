import { ANY, ANY_DICT, ANY_LIST, BOOL, FLOAT, INT, STR, type Type } from '../binder/types.js';

const RESULTS = {
  abs: ANY,
  all_true: BOOL,
  any_true: BOOL,
  bin: STR,
  bool: BOOL,
  dict: ANY_DICT,
  float: FLOAT,
  hex: STR,
  int: INT,
  isnullish: BOOL,
  isunique: BOOL,
  len: INT,
  list: ANY_LIST,
  max: ANY,
  min: ANY,
  multiplyof: BOOL,
  oct: STR,
  option: ANY,
  ord: INT,
  pow: ANY,
  print: ANY,
  range: ANY_LIST,
  reduce: ANY,
  round: ANY,
  sorted: ANY_LIST,
  str: STR,
  sum: ANY,
  typeof: STR,
  zip: ANY_LIST,
};

export type BuiltinName = keyof typeof RESULTS;

/** The functions that need no import. */
export const BUILTIN_TYPES: ReadonlyMap<string, Type> = new Map(
  Object.entries(RESULTS).map(([name, result]) => [name, { kind: 'function', result }]),
);
