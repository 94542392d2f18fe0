import type { Diagnostic } from '../../../model/diagnostic.js';
import type { KclFile, Span } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import type { Fault, FaultCode } from './faults.js';
import type { SchemaInfo } from './schema-info.js';
import type { PackageSymbols } from './symbols.js';
import type { Type } from './types.js';

/** Where the type checker stands. */
export interface Context {
  readonly symbols: PackageSymbols;
  readonly file: KclFile;
  readonly diagnostics: Fault[];
  /** The types of the package's variables, as far as it has been read. */
  readonly globals: Map<string, Type>;
  readonly schema: SchemaInfo | undefined;
  readonly scope: Scope | undefined;
}

export interface Scope {
  readonly kind: 'schema' | 'function' | 'loop' | 'config';
  readonly variables: Map<string, Type>;
  readonly parent: Scope | undefined;
}

export type Blame = Pick<Diagnostic, 'suspects' | 'subject'>;

const MOST_DIAGNOSTICS = 100;

export function nested(context: Context, kind: Scope['kind']): Context & { readonly scope: Scope } {
  return { ...context, scope: { kind, variables: new Map(), parent: context.scope } };
}

export function scopeWith(context: Context, name: string): Scope | undefined {
  let { scope } = context;
  while (scope && !scope.variables.has(name)) scope = scope.parent;
  return scope;
}

export function hasEnough({ diagnostics }: Context): boolean {
  return diagnostics.length >= MOST_DIAGNOSTICS;
}

export function report(context: Context, span: Span, fault: FaultCode, message: string, blame: Blame = {}): void {
  if (hasEnough(context)) return;
  context.diagnostics.push({ kind: 'error', message, origin: rangeOf(context.file, span), fault, ...blame });
}
