import type { Audience, Impact, Level } from './finding.js';

export interface Rule {
  readonly summary: string;
  /** Why it matters. */
  readonly reason: string;
  /** How to proceed, apart from a version bump or a waiver. */
  readonly advice: string;
  /** The usual impact of a change. Null for findings that are not changes, which have a `level`. */
  readonly impact: Impact | null;
  readonly level?: Level;
  readonly hurts?: readonly Audience[];
  /** Documentation needs no version bump. */
  readonly leavesContract?: true;
}

const WRITERS = ['writers'] as const;
const READERS = ['readers'] as const;
const EVERYONE = ['writers', 'readers'] as const;

const DECLARATIONS = {
  'definition-removed': {
    impact: 'breaking',
    hurts: EVERYONE,
    summary: 'A public definition is gone.',
    reason: 'Whatever imports or refers to it stops resolving.',
    advice: 'Keep the old name as an alias until its users have moved.',
  },
  'attribute-removed': {
    impact: 'breaking',
    hurts: EVERYONE,
    summary: 'An attribute is gone from an effective schema or an exported template.',
    reason: 'Configs that set it are rejected or ignored, and code that reads it finds nothing.',
    advice: 'Keep the attribute and deprecate it first.',
  },
  'required-attribute-added': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'A new attribute is required and has no default.',
    reason: 'No existing config sets it, so all of them stop validating.',
    advice: 'Make it optional, or give it a default if the schema language fills defaults in.',
  },
  'attribute-made-required': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'An optional attribute is now required. This is only risky if a default fills it in.',
    reason: 'Configs that leave it out stop validating.',
    advice: 'Keep it optional until every config sets it.',
  },
  'attribute-made-optional': {
    impact: 'breaking',
    hurts: READERS,
    summary: 'A required attribute is now optional.',
    reason: 'Code that reads it may find it missing.',
    advice: 'Keep it required until its readers cope without it.',
  },
  'type-changed': {
    impact: 'breaking',
    hurts: EVERYONE,
    summary: 'A type rejects some values that it accepted, and accepts some that it rejected.',
    reason: 'Existing values are rejected, and readers meet values that they do not expect.',
    advice: 'Add an attribute of the new type beside the old one.',
  },
  'type-narrowed': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'A type accepts only part of what it did.',
    reason: 'Configs that use the dropped part stop validating.',
    advice: 'Keep the wider type until no config uses it.',
  },
  'type-widened': {
    impact: 'breaking',
    hurts: READERS,
    summary: 'A type accepts more than it did. Allowing null counts.',
    reason: 'Code that reads the value may meet a type that it does not handle.',
    advice: 'Update the code that reads it first.',
  },
  'enum-value-removed': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'Some allowed values were removed.',
    reason: 'Configs that use them stop validating.',
    advice: 'Keep the values until no config uses them.',
  },
  'constraint-tightened': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'A bound, pattern, check or conditional rule is new or stricter, or an object now rejects unknown keys.',
    reason: 'Configs that were valid may be rejected.',
    advice: 'First update the configs that it would reject.',
  },
  'default-removed': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'A required attribute lost its default.',
    reason: 'Configs that relied on the default stop validating.',
    advice: 'Keep the default until every config sets the attribute.',
  },
  'parameter-added': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'A definition takes a new parameter. It is safe when existing callers still work.',
    reason: 'Callers that do not pass it fail.',
    advice: 'Give the parameter a default, and put it last.',
  },
  'parameter-removed': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'A definition lost a parameter. It is safe when existing callers still work.',
    reason: 'Callers that pass it fail.',
    advice: 'Keep accepting the parameter until no caller passes it.',
  },
  'parameter-moved': {
    impact: 'breaking',
    hurts: WRITERS,
    summary: 'Parameters that callers may pass by position changed places.',
    reason: 'Those callers now give their values to other parameters.',
    advice: 'Keep the order.',
  },
  'api-version-removed': {
    impact: 'breaking',
    hurts: EVERYONE,
    summary: 'A version of a resource is gone or no longer served. If it was not served before, this is only risky.',
    reason: 'Manifests and clients that name it fail.',
    advice: 'Deprecate the version, and serve it until its users have moved.',
  },
  'resource-identity-changed': {
    impact: 'breaking',
    hurts: EVERYONE,
    summary: 'The scope of a resource changed, or a name by which clients address it.',
    reason: 'Existing objects cannot be reached under the new address.',
    advice: 'Add a new resource beside the old one.',
  },
  'resource-feature-removed': {
    impact: 'breaking',
    hurts: EVERYONE,
    summary:
      'A resource lost a subresource, selectable field, claim or secret key. Losing a short name or category is only risky.',
    reason: 'Clients that use it fail.',
    advice: 'Keep it until no client uses it.',
  },
  'resource-behaviour-changed': {
    impact: 'risky',
    hurts: EVERYONE,
    summary: 'The objects of a resource are stored, converted or merged in another way.',
    reason: 'The same request may now store different data.',
    advice: 'Check existing objects, and that the release can be rolled back.',
  },
  'enum-value-added': {
    impact: 'risky',
    hurts: READERS,
    summary: 'More values are allowed.',
    reason: 'Code that handles each known value may meet one that it does not know.',
    advice: 'Check that the readers handle the new values.',
  },
  'constraint-loosened': {
    impact: 'risky',
    hurts: READERS,
    summary: 'A bound, pattern, check or conditional rule is gone or weaker, or an object now allows unknown keys.',
    reason: 'Code that relied on the guarantee may meet values outside it.',
    advice: 'Check that no reader relies on the old constraint.',
  },
  'default-changed': {
    impact: 'risky',
    hurts: EVERYONE,
    summary: 'A default is different or new, or an optional attribute lost its default.',
    reason: 'Configs that leave the attribute out get another value without being edited.',
    advice: 'Set the old value in the configs that must keep it.',
  },
  'constraint-changed': {
    impact: 'risky',
    hurts: EVERYONE,
    summary: 'A constraint changed, and its effect could not be decided.',
    reason: 'It may reject configs that were valid, or accept ones that were not.',
    advice: 'Compare the old and new constraints yourself.',
  },
  'value-changed': {
    impact: 'risky',
    hurts: EVERYONE,
    summary: 'An edit to a template or variable changes effective values elsewhere.',
    reason: 'The configs that change are not in the diff.',
    advice: 'Override the value in the configs that must keep it.',
  },
  'definition-added': {
    impact: 'safe',
    summary: 'There is a new public definition.',
    reason: 'It adds to the contract.',
    advice: 'Release it as a minor version.',
  },
  'attribute-added': {
    impact: 'safe',
    summary: 'There is a new attribute that configs may leave out.',
    reason: 'It adds to the contract.',
    advice: 'Release it as a minor version.',
  },
  'resource-feature-added': {
    impact: 'safe',
    summary: 'A resource gained a subresource, selectable field, claim, secret key or alias.',
    reason: 'It adds to the contract.',
    advice: 'Release it as a minor version.',
  },
  'deprecation-added': {
    impact: 'safe',
    hurts: WRITERS,
    summary: 'Something is now deprecated. A deprecation that rejects use is breaking.',
    reason: 'Its users need to move away from it.',
    advice: 'Warn first (in KCL, `strict=False`) and reject use in a later release.',
  },
  'deprecation-removed': {
    impact: 'safe',
    summary: 'Something is no longer deprecated, or no longer rejects use.',
    reason: 'It is back in the contract.',
    advice: 'Release it as a minor version.',
  },
  'documentation-changed': {
    impact: 'safe',
    leavesContract: true,
    summary: 'A description, title or label changed.',
    reason: 'It does not alter what is accepted.',
    advice: 'Nothing to do.',
  },
  'resolution-error': {
    impact: null,
    level: 'error',
    summary: 'A file does not parse, resolve or validate. A fault that the base already had is a notice.',
    reason: 'Its users fail too, and changes in it cannot be compared.',
    advice: 'Fix the file.',
  },
  'config-broken': {
    impact: null,
    level: 'error',
    summary: 'An untouched config or schema was valid at the base and is not at the head.',
    reason: 'It fails as soon as the change is merged, whatever the version says.',
    advice: 'Update the broken files as part of this change.',
  },
  'dependency-unavailable': {
    impact: null,
    level: 'notice',
    summary: 'An import or reference leads outside the repository.',
    reason: 'Its types are compared by name only, so changes inside them go unseen.',
    advice: 'Allow its host under `remote-hosts` in the policy, or copy it into the repository.',
  },
  'not-evaluated': {
    impact: null,
    level: 'notice',
    summary: 'A config or schema could not be evaluated or compared.',
    reason: 'It may hold an error or a breaking change that was not seen.',
    advice: "Check it with its language's own tools.",
  },
  'suspicious-construct': {
    impact: null,
    level: 'warning',
    summary: 'A file resolves, but probably not as its author meant.',
    reason: 'Part of it has no effect, or not the one that it seems to have.',
    advice: 'Correct that part, or remove it.',
  },
  'version-bump-missing': {
    impact: null,
    level: 'error',
    summary:
      'The version is too low for what changed. This is an error for a breaking change, and otherwise a warning.',
    reason: 'Users who pin a version range would get the change without notice.',
    advice: 'Raise the version.',
  },
  'version-decreased': {
    impact: null,
    level: 'error',
    summary: 'The version went down.',
    reason: 'A version that is already released could be used again for different content.',
    advice: 'Use a version above the previous one.',
  },
  'version-invalid': {
    impact: null,
    level: 'error',
    summary: 'The version is not a valid version number.',
    reason: 'It cannot tell users whether a release breaks them.',
    advice: 'Use the form `1.2.3`.',
  },
  'version-taken': {
    impact: null,
    level: 'error',
    summary: 'The target branch has since used this version for another change.',
    reason: 'Two different contracts would share one version.',
    advice: 'Update the branch and raise the version again.',
  },
  'deprecation-missing': {
    impact: null,
    level: 'error',
    summary: 'Something was removed without being deprecated first, where the policy requires that.',
    reason: 'Its users had no warning.',
    advice: 'Deprecate it now and remove it in a later change.',
  },
  'frozen-path-changed': {
    impact: null,
    level: 'error',
    summary: 'A definition changed in a file that the policy freezes, or that is declared final.',
    reason: 'Its users rely on it staying as published.',
    advice: 'Publish the change as a new version.',
  },
  'deprecated-use': {
    impact: null,
    level: 'warning',
    summary: 'A config still uses something deprecated. Audits report this.',
    reason: 'It will break when that is removed.',
    advice: 'Move to the replacement.',
  },
  'unused-definition': {
    impact: null,
    level: 'notice',
    summary: 'Nothing uses a private definition. Audits report this.',
    reason: 'It is read and maintained for nothing.',
    advice: 'Delete it.',
  },
  'waiver-expired': {
    impact: null,
    level: 'warning',
    summary: 'A waiver is past its date.',
    reason: 'It no longer excuses anything.',
    advice: 'Delete the waiver, or give it a new date.',
  },
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof DECLARATIONS;

export const RULES: Readonly<Record<RuleId, Rule>> = DECLARATIONS;

export const RULE_IDS = Object.keys(RULES) as RuleId[];

export function isRuleId(id: string): id is RuleId {
  return Object.hasOwn(RULES, id);
}
