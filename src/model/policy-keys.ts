// The parts from which the policy's own keys and those of dialects are declared.
import * as z from 'zod/mini';
import type { DialectId } from './effective.js';
import { resolvePath } from './paths.js';

export type PolicyKeys = Readonly<Record<string, z.ZodMiniOptional>>;

/** What the policy needs to know of a dialect. */
export interface PolicyExtension {
  readonly id: DialectId;
  /** Its own keys. They load on demand, since a run without a policy file needs no `zod`. */
  policyKeys?(): Promise<PolicyKeys>;
}

export type ValuesOf<Keys extends PolicyKeys> = { readonly [Key in keyof Keys]: z.infer<Keys[Key]> };

export function described<Type extends z.ZodMiniType>(description: string, type: Type): Type {
  return type.check(z.describe(description));
}

export function optional<Type extends z.ZodMiniType>(description: string, type: Type): z.ZodMiniOptional<Type> {
  return described(description, z.optional(type));
}

// A custom message completes "... must be".
export const text = z.string().check(z.regex(/\S/, 'more than blank'));
export const glob = text.check(z.maxLength(4096, 'at most 4,096 characters long'));
export const globs = z.union([glob, z.array(glob)], 'a glob or a list of globs, such as `["vendor/**"]`');
export const path = text.check(
  z.refine((value) => resolvePath('', value) !== undefined, 'a path inside the repository'),
);
