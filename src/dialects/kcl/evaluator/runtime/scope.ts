import type { SchemaDeclaration, Site } from '../../binder/names.js';
import type { Span } from '../../syntax/ast.js';
import type { Block } from './block.js';
import type { PackageState } from './packages.js';
import { placeAt, type Place } from '../values/places.js';
import type { Run } from './run.js';
import type { Val } from '../values/values.js';

/** Where an expression is evaluated. */
export interface Scope extends Site {
  readonly run: Run;
  readonly package: PackageState;
  /** The package or the instance whose statements these are. */
  readonly block: Block;
  /** The schema whose body this is. */
  readonly schema: SchemaDeclaration | undefined;
  readonly locals: Locals | undefined;
}

interface Locals {
  /** `schema` holds a schema's arguments, and `config` the keys written so far. */
  readonly kind: 'schema' | 'function' | 'loop' | 'config';
  readonly variables: Map<string, Val>;
  readonly parent: Locals | undefined;
}

export type LocalScope = Scope & { readonly locals: Locals };

export function nested(scope: Scope, kind: Locals['kind']): LocalScope {
  const { run, namespace, file, block, schema } = scope;
  return {
    run,
    package: scope.package,
    namespace,
    file,
    block,
    schema,
    locals: { kind, variables: new Map(), parent: scope.locals },
  };
}

export function placeIn(scope: Scope, span: Span): Place {
  return placeAt(scope.file, span);
}

/** Whether a variable of this kind has the name. */
export function isLocal(scope: Scope, name: string, kind: Locals['kind']): boolean {
  for (let { locals } = scope; locals; locals = locals.parent) {
    if (locals.kind === kind && locals.variables.has(name)) return true;
    // The variables of a loop are not keys inside a lambda.
    if (locals.kind === 'function' && kind === 'loop') break;
  }
  return false;
}
