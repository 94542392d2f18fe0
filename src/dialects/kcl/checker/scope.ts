import type { Diagnostic } from '../../../model/diagnostic.js';
import type { SchemaDeclaration, Site } from '../binder/names.js';
import type { Type } from '../binder/types.js';
import type { Fault, FaultCode } from '../fault.js';
import { KCL_LIMITS } from '../limits.js';
import type { Span } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';

/** Where an expression is checked. */
export interface Scope extends Site {
  readonly diagnostics: Fault[];
  /** The types of the package's variables, as far as it has been read. */
  readonly globals: Map<string, Type>;
  readonly schema: SchemaDeclaration | undefined;
  readonly locals: Locals | undefined;
}

export interface Locals {
  readonly kind: 'schema' | 'function' | 'loop' | 'config';
  readonly variables: Map<string, Type>;
  readonly parent: Locals | undefined;
}

export type FaultDetails = Pick<Diagnostic, 'suspects' | 'subject' | 'stableText'>;

export type LocalScope = Scope & { readonly locals: Locals };

export function nested(scope: Scope, kind: Locals['kind']): LocalScope {
  return { ...scope, locals: { kind, variables: new Map(), parent: scope.locals } };
}

export function localsWith(scope: Scope, name: string): Locals | undefined {
  let { locals } = scope;
  while (locals && !locals.variables.has(name)) locals = locals.parent;
  return locals;
}

export function isAtErrorLimit({ diagnostics }: Scope): boolean {
  return diagnostics.length >= KCL_LIMITS.errors;
}

export function report(scope: Scope, span: Span, fault: FaultCode, message: string, details: FaultDetails = {}): void {
  if (isAtErrorLimit(scope)) return;
  // The contract holds a faulty expression all the same, or a stand-in for it.
  scope.diagnostics.push({ kind: 'error', message, origin: rangeOf(scope.file, span), fault, unread: [], ...details });
}
