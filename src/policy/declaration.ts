import * as z from 'zod/mini';
import { described, glob, globs, optional, path, text, type PolicyExtension } from '../model/policy-keys.js';
import { RULE_IDS } from '../model/rules.js';

const host = z
  .string()
  .check(z.regex(/^(?:[\w.-]+|\[[\da-fA-F:]+\])(?::\d+)?$/, 'a host such as `example.com`, without a scheme or path'));
const files = described('The files, as globs from the repository root.', globs);
const protect = optional(
  'With one of the two, changes that only hurt the other are safe.',
  z.array(z.enum(['writers', 'readers'])).check(z.minLength(1, 'a list of `writers`, `readers` or both')),
);
const rules = optional(
  'The level of each rule named.',
  z.partialRecord(z.enum(RULE_IDS), z.enum(['error', 'warning', 'notice', 'off'])),
);

/** The keys of the items of each list of maps. */
const ITEM_SHAPES = {
  contracts: {
    files,
    audience: optional(
      'With `internal`, only configs in this repository can be hurt. Default: `published`, except for examples and tests.',
      z.enum(['published', 'internal']),
    ),
    bump: optional('When the version moves. Default: `per-change`.', z.enum(['per-change', 'at-release'])),
    protect,
    rules,
    'release-tags': optional('The tags that release these files. Default: those with the name of their folder.', globs),
  },
  configs: {
    files,
    schema: described('The schema file that they must meet.', path),
    name: optional('Picks one schema of that file.', text),
  },
  'version-files': {
    files,
    file: described('A path from the root, or a bare name for the nearest such file at or above each schema.', path),
    key: optional('The dotted key of the version in that file. Default: `version`.', text),
  },
  waivers: {
    rule: z.enum(RULE_IDS),
    file: described("The finding's file, or a glob.", glob),
    subject: optional('Narrows the waiver to one definition or attribute, such as `Pool.size`.', text),
    reason: described('Why the finding is acceptable. The summary shows it.', text),
    expires: optional('The last day on which the waiver holds, in UTC.', z.iso.date('a date such as `2027-06-30`')),
  },
};

const POLICY_SHAPE = {
  $schema: z.optional(z.string()),
  include: optional(
    'The files to check. Default: all.',
    globs.check(z.refine((value) => value.length > 0, 'at least one glob, or nothing would be checked')),
  ),
  exclude: optional('Files that are read for references, but give no findings of their own.', globs),
  protect,
  rules,
  contracts: optional(
    'Who depends on some files, and when their version moves. The first match counts.',
    z.array(z.strictObject(ITEM_SHAPES.contracts)),
  ),
  configs: optional('Data files that must stay valid.', z.array(z.strictObject(ITEM_SHAPES.configs))),
  'version-files': optional(
    'Where the version of some schemas is. The first match counts.',
    z.array(z.strictObject(ITEM_SHAPES['version-files'])),
  ),
  'remote-hosts': optional('The hosts from which references and dependencies may be downloaded.', z.array(host)),
  'compare-versions-with': optional(
    'With `release`, a version must cover the changes since the last release tag. Default: `base`.',
    z.enum(['base', 'release']),
  ),
  'release-tags': optional('The tags that mark releases. Default: those that hold a version number.', globs),
  'require-deprecation': optional('Whether something must be deprecated before it is removed.', z.boolean()),
  frozen: optional('Paths whose contract may not change.', globs),
  'approval-label': optional(
    'The label that waives breaking findings, or `false`. Default: `breaking-change-approved`.',
    z.union([text, z.literal(false)], 'the name of a label, or `false`'),
  ),
  'approval-covers': optional(
    'With `existing`, the label covers only the findings that stood when it was added. Default: `all`.',
    z.enum(['all', 'existing']),
  ),
  'waivers-from': optional('With `base`, a change cannot waive itself. Default: `head`.', z.enum(['head', 'base'])),
  waivers: optional('Findings that are accepted.', z.array(z.strictObject(ITEM_SHAPES.waivers))),
};

export type Declared = z.infer<z.ZodMiniObject<typeof POLICY_SHAPE>> & {
  readonly dialects?: readonly { readonly files: string | string[]; readonly dialect: string }[];
  readonly 'disabled-dialects'?: readonly string[];
};

/** The schema of the policy file, with the keys that these dialects add. */
export async function policyDeclaration(dialects: readonly PolicyExtension[]): Promise<z.ZodMiniType<Declared>> {
  const added = await Promise.all(dialects.map(async (each) => (await each.policyKeys?.()) ?? {}));
  const dialect = z.enum(dialects.map(({ id }) => id));
  return z.strictObject({
    ...POLICY_SHAPE,
    dialects: optional(
      'The dialect of files that are not recognised, or wrongly. The first match counts.',
      z.array(z.strictObject({ files, dialect })),
    ),
    'disabled-dialects': optional('Dialects that recognise no files.', z.array(dialect)),
    ...Object.fromEntries(added.flatMap((keys) => Object.entries(keys))),
  });
}

/** The keys that the map at this path may have. */
export function keysAt(type: z.core.$ZodType, path: readonly PropertyKey[]): readonly string[] {
  const { def } = (type as z.core.$ZodTypes)._zod;
  const [step, ...rest] = path;
  if (def.type === 'optional') return keysAt(def.innerType, path);
  if (def.type === 'array') return keysAt(def.element, rest);
  if (def.type === 'record')
    return step === undefined ? Array.from(def.keyType._zod.values ?? [], String) : keysAt(def.valueType, rest);
  if (def.type !== 'object') return [];
  const inner = step === undefined ? undefined : def.shape[String(step)];
  return inner ? keysAt(inner, rest) : Object.keys(def.shape);
}
