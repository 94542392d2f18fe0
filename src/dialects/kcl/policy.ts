import * as z from 'zod/mini';
import { optional, path, type ValuesOf } from '../../model/policy-keys.js';

export const POLICY_KEYS = {
  'kcl-dependencies': optional(
    'KCL: the folder that stands for an outside dependency, by its name.',
    z.record(z.string(), path),
  ),
};

export type KclKeys = ValuesOf<typeof POLICY_KEYS>;
