import { getOrAdd } from '../../../model/collections.js';
import type { BasicType, Expression, TypeNode } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import type { AliasDeclaration, VariableDeclaration } from './names.js';
import { soleWrite } from './writes.js';

const CONVERSIONS: readonly BasicType['name'][] = ['str', 'int', 'float', 'bool'];

/** KCL gives a variable that is used as a type the type of its value. */
function typeWrittenAs(value: Expression): TypeNode | undefined {
  const { start, end } = value;
  const basic = (name: BasicType['name']): TypeNode => ({ kind: 'basic', name, start, end });
  switch (value.kind) {
    case 'string':
    case 'template':
      return basic('str');
    case 'boolean':
      return basic('bool');
    case 'number':
      return value.unit ? undefined : basic(value.isFloat ? 'float' : 'int');
    case 'list': {
      const [only, other] = value.items;
      const item = only && !other && only.kind !== 'if' && only.kind !== 'spread' ? typeWrittenAs(only) : undefined;
      return item && { kind: 'list', item, start, end };
    }
    case 'config': {
      const [only, other] = value.items;
      if (only?.kind !== 'entry' || other || pathOf(only.key)?.join() !== 'str') return undefined;
      const type = typeWrittenAs(only.value);
      return type && { kind: 'dict', key: basic('str'), value: type, start, end };
    }
    default: {
      const path = pathOf(value);
      const conversion = CONVERSIONS.find((name) => name === path?.join());
      return conversion ? basic(conversion) : path && { kind: 'named', path, start, end };
    }
  }
}

const aliases = new WeakMap<VariableDeclaration, AliasDeclaration | undefined>();

/** The alias that a variable amounts to where a type is expected: `Serial = str`, `Tags = [str]`. */
export function aliasOf(variable: VariableDeclaration): AliasDeclaration | undefined {
  return getOrAdd(aliases, variable, () => {
    const write = soleWrite(variable.writes);
    const type = write?.operator === '=' ? typeWrittenAs(write.value) : undefined;
    if (!write || !type) return undefined;
    const { name: identifier, site } = write;
    const node = { kind: 'alias', name: identifier, type, start: identifier.start, end: type.end } as const;
    return { kind: 'alias', name: variable.name, identifier, site, node };
  });
}

/** Whether its value is written as a type, and so is of no use as data. */
export function spellsType(variable: VariableDeclaration): boolean {
  const isBuiltIn = (value: Expression | undefined): boolean => {
    const [item] = value?.kind === 'list' || value?.kind === 'config' ? value.items : [];
    if (item)
      return item.kind !== 'if' && item.kind !== 'spread' && isBuiltIn(item.kind === 'entry' ? item.value : item);
    return value?.kind === 'name' && CONVERSIONS.some((name) => name === value.name);
  };
  return aliasOf(variable) !== undefined && isBuiltIn(soleWrite(variable.writes)?.value);
}
