import * as z from 'zod/mini';
import { optional, text, type ValuesOf } from '../../model/policy-keys.js';

export const POLICY_KEYS = {
  'entity-keys': optional(
    'DataSheetLang: the keys that identify an entity, by family.',
    z.record(z.string(), z.union([text, z.array(text)], 'a key or a list of keys')),
  ),
};

export type DataSheetKeys = ValuesOf<typeof POLICY_KEYS>;
