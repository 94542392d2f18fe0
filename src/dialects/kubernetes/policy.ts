import * as z from 'zod/mini';
import { optional, type ValuesOf } from '../../model/policy-keys.js';

export const POLICY_KEYS = {
  'kubernetes-alpha': optional(
    'Kubernetes: the audience of alpha API versions, such as v1alpha1. Default: published.',
    z.enum(['published', 'internal']),
  ),
};

export type KubernetesKeys = ValuesOf<typeof POLICY_KEYS>;
