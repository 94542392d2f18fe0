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
declare const DECLARATIONS: {
    readonly 'definition-removed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "A public definition is gone.";
        readonly reason: "Whatever imports or refers to it stops resolving.";
        readonly advice: "Keep the old name as an alias until its users have moved.";
    };
    readonly 'attribute-removed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "An attribute is gone from an effective schema or an exported template.";
        readonly reason: "Configs that set it are rejected or ignored, and code that reads it finds nothing.";
        readonly advice: "Keep the attribute and deprecate it first.";
    };
    readonly 'required-attribute-added': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "A new attribute is required and has no default.";
        readonly reason: "No existing config sets it, so all of them stop validating.";
        readonly advice: "Make it optional, or give it a default if the schema language fills defaults in.";
    };
    readonly 'attribute-made-required': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "An optional attribute is now required. This is only risky if a default fills it in.";
        readonly reason: "Configs that leave it out stop validating.";
        readonly advice: "Keep it optional until every config sets it.";
    };
    readonly 'attribute-made-optional': {
        readonly impact: "breaking";
        readonly hurts: readonly ["readers"];
        readonly summary: "A required attribute is now optional.";
        readonly reason: "Code that reads it may find it missing.";
        readonly advice: "Keep it required until its readers cope without it.";
    };
    readonly 'type-changed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "A type rejects some values that it accepted, and accepts some that it rejected.";
        readonly reason: "Existing values are rejected, and readers meet values that they do not expect.";
        readonly advice: "Add an attribute of the new type beside the old one.";
    };
    readonly 'type-narrowed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "A type accepts only part of what it did.";
        readonly reason: "Configs that use the dropped part stop validating.";
        readonly advice: "Keep the wider type until no config uses it.";
    };
    readonly 'type-widened': {
        readonly impact: "breaking";
        readonly hurts: readonly ["readers"];
        readonly summary: "A type accepts more than it did. Allowing null counts.";
        readonly reason: "Code that reads the value may meet a type that it does not handle.";
        readonly advice: "Update the code that reads it first.";
    };
    readonly 'enum-value-removed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "Some allowed values were removed.";
        readonly reason: "Configs that use them stop validating.";
        readonly advice: "Keep the values until no config uses them.";
    };
    readonly 'constraint-tightened': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "A bound, pattern, check or conditional rule is new or stricter, or an object now rejects unknown keys.";
        readonly reason: "Configs that were valid may be rejected.";
        readonly advice: "First update the configs that it would reject.";
    };
    readonly 'default-removed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "A required attribute lost its default.";
        readonly reason: "Configs that relied on the default stop validating.";
        readonly advice: "Keep the default until every config sets the attribute.";
    };
    readonly 'parameter-added': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "A definition takes a new parameter. It is safe when existing callers still work.";
        readonly reason: "Callers that do not pass it fail.";
        readonly advice: "Give the parameter a default, and put it last.";
    };
    readonly 'parameter-removed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "A definition lost a parameter. It is safe when existing callers still work.";
        readonly reason: "Callers that pass it fail.";
        readonly advice: "Keep accepting the parameter until no caller passes it.";
    };
    readonly 'parameter-moved': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers"];
        readonly summary: "Parameters that callers may pass by position changed places.";
        readonly reason: "Those callers now give their values to other parameters.";
        readonly advice: "Keep the order.";
    };
    readonly 'api-version-removed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "A version of a resource is gone or no longer served. If it was not served before, this is only risky.";
        readonly reason: "Manifests and clients that name it fail.";
        readonly advice: "Deprecate the version, and serve it until its users have moved.";
    };
    readonly 'resource-identity-changed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "The scope of a resource changed, or a name by which clients address it.";
        readonly reason: "Existing objects cannot be reached under the new address.";
        readonly advice: "Add a new resource beside the old one.";
    };
    readonly 'resource-feature-removed': {
        readonly impact: "breaking";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "A resource lost a subresource, selectable field, claim or secret key. Losing a short name or category is only risky.";
        readonly reason: "Clients that use it fail.";
        readonly advice: "Keep it until no client uses it.";
    };
    readonly 'resource-behaviour-changed': {
        readonly impact: "risky";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "The objects of a resource are stored, converted or merged in another way.";
        readonly reason: "The same request may now store different data.";
        readonly advice: "Check existing objects, and that the release can be rolled back.";
    };
    readonly 'enum-value-added': {
        readonly impact: "risky";
        readonly hurts: readonly ["readers"];
        readonly summary: "More values are allowed.";
        readonly reason: "Code that handles each known value may meet one that it does not know.";
        readonly advice: "Check that the readers handle the new values.";
    };
    readonly 'constraint-loosened': {
        readonly impact: "risky";
        readonly hurts: readonly ["readers"];
        readonly summary: "A bound, pattern, check or conditional rule is gone or weaker, or an object now allows unknown keys.";
        readonly reason: "Code that relied on the guarantee may meet values outside it.";
        readonly advice: "Check that no reader relies on the old constraint.";
    };
    readonly 'default-changed': {
        readonly impact: "risky";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "A default is different or new, or an optional attribute lost its default.";
        readonly reason: "Configs that leave the attribute out get another value without being edited.";
        readonly advice: "Set the old value in the configs that must keep it.";
    };
    readonly 'constraint-changed': {
        readonly impact: "risky";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "A constraint changed, and its effect could not be decided.";
        readonly reason: "It may reject configs that were valid, or accept ones that were not.";
        readonly advice: "Compare the old and new constraints yourself.";
    };
    readonly 'value-changed': {
        readonly impact: "risky";
        readonly hurts: readonly ["writers", "readers"];
        readonly summary: "An edit to a template or variable changes effective values elsewhere.";
        readonly reason: "The configs that change are not in the diff.";
        readonly advice: "Override the value in the configs that must keep it.";
    };
    readonly 'definition-added': {
        readonly impact: "safe";
        readonly summary: "There is a new public definition.";
        readonly reason: "It adds to the contract.";
        readonly advice: "Release it as a minor version.";
    };
    readonly 'attribute-added': {
        readonly impact: "safe";
        readonly summary: "There is a new attribute that configs may leave out.";
        readonly reason: "It adds to the contract.";
        readonly advice: "Release it as a minor version.";
    };
    readonly 'resource-feature-added': {
        readonly impact: "safe";
        readonly summary: "A resource gained a subresource, selectable field, claim, secret key or alias.";
        readonly reason: "It adds to the contract.";
        readonly advice: "Release it as a minor version.";
    };
    readonly 'deprecation-added': {
        readonly impact: "safe";
        readonly hurts: readonly ["writers"];
        readonly summary: "Something is now deprecated. A deprecation that rejects use is breaking.";
        readonly reason: "Its users need to move away from it.";
        readonly advice: "Warn first (in KCL, `strict=False`) and reject use in a later release.";
    };
    readonly 'deprecation-removed': {
        readonly impact: "safe";
        readonly summary: "Something is no longer deprecated, or no longer rejects use.";
        readonly reason: "It is back in the contract.";
        readonly advice: "Release it as a minor version.";
    };
    readonly 'documentation-changed': {
        readonly impact: "safe";
        readonly leavesContract: true;
        readonly summary: "A description, title or label changed.";
        readonly reason: "It does not alter what is accepted.";
        readonly advice: "Nothing to do.";
    };
    readonly 'resolution-error': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "A file does not parse, resolve or validate. A fault that the base already had is a notice.";
        readonly reason: "Its users fail too, and changes in it cannot be compared.";
        readonly advice: "Fix the file.";
    };
    readonly 'config-broken': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "An untouched config or schema was valid at the base and is not at the head.";
        readonly reason: "It fails as soon as the change is merged, whatever the version says.";
        readonly advice: "Update the broken files as part of this change.";
    };
    readonly 'dependency-unavailable': {
        readonly impact: null;
        readonly level: "notice";
        readonly summary: "An import or reference leads outside the repository.";
        readonly reason: "Its types are compared by name only, so changes inside them go unseen.";
        readonly advice: "Allow its host under `remote-hosts` in the policy, or copy it into the repository.";
    };
    readonly 'not-evaluated': {
        readonly impact: null;
        readonly level: "notice";
        readonly summary: "A config or schema could not be evaluated or compared.";
        readonly reason: "It may hold an error or a breaking change that was not seen.";
        readonly advice: "Check it with its language's own tools.";
    };
    readonly 'suspicious-construct': {
        readonly impact: null;
        readonly level: "warning";
        readonly summary: "A file resolves, but probably not as its author meant.";
        readonly reason: "Part of it has no effect, or not the one that it seems to have.";
        readonly advice: "Correct that part, or remove it.";
    };
    readonly 'version-bump-missing': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "The version is too low for what changed. This is an error for a breaking change, and otherwise a warning.";
        readonly reason: "Users who pin a version range would get the change without notice.";
        readonly advice: "Raise the version.";
    };
    readonly 'version-decreased': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "The version went down.";
        readonly reason: "A version that is already released could be used again for different content.";
        readonly advice: "Use a version above the previous one.";
    };
    readonly 'version-invalid': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "The version is not a valid version number.";
        readonly reason: "It cannot tell users whether a release breaks them.";
        readonly advice: "Use the form `1.2.3`.";
    };
    readonly 'version-taken': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "The target branch has since used this version for another change.";
        readonly reason: "Two different contracts would share one version.";
        readonly advice: "Update the branch and raise the version again.";
    };
    readonly 'deprecation-missing': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "Something was removed without being deprecated first, where the policy requires that.";
        readonly reason: "Its users had no warning.";
        readonly advice: "Deprecate it now and remove it in a later change.";
    };
    readonly 'frozen-path-changed': {
        readonly impact: null;
        readonly level: "error";
        readonly summary: "A definition changed in a file that the policy freezes, or that is declared final.";
        readonly reason: "Its users rely on it staying as published.";
        readonly advice: "Publish the change as a new version.";
    };
    readonly 'deprecated-use': {
        readonly impact: null;
        readonly level: "warning";
        readonly summary: "A config still uses something deprecated. Audits report this.";
        readonly reason: "It will break when that is removed.";
        readonly advice: "Move to the replacement.";
    };
    readonly 'unused-definition': {
        readonly impact: null;
        readonly level: "notice";
        readonly summary: "Nothing uses a private definition. Audits report this.";
        readonly reason: "It is read and maintained for nothing.";
        readonly advice: "Delete it.";
    };
    readonly 'waiver-expired': {
        readonly impact: null;
        readonly level: "warning";
        readonly summary: "A waiver is past its date.";
        readonly reason: "It no longer excuses anything.";
        readonly advice: "Delete the waiver, or give it a new date.";
    };
};
export type RuleId = keyof typeof DECLARATIONS;
export declare const RULES: Readonly<Record<RuleId, Rule>>;
export declare const RULE_IDS: RuleId[];
export declare function isRuleId(id: string): id is RuleId;
export {};
