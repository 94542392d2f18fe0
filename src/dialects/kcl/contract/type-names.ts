import type { TypeNames } from '../../../model/schema.js';
import { printConstant } from './constants.js';

/** Types and values in messages, as KCL writes them. */
export const TYPE_NAMES: TypeNames = {
  null: 'None',
  boolean: 'bool',
  integer: 'int',
  number: 'float',
  string: 'str',
  object: '{str:}',
  anyButNull: 'any',
  list: (item = '') => `[${item}]`,
  map: (value) => `{str:${value}}`,
  literal: printConstant,
};
