import type { GitAccess } from '../snapshot/access.js';
export type { GitAccess };
interface CommonOptions {
    /** Any directory of the repository. Default: the current one. */
    readonly cwd?: string;
    /** A policy file on disk, used in place of the repository's. */
    readonly policy?: string;
    /** Forbids every download of a reference or dependency, as `SCHEMA_WARDEN_OFFLINE=1` does. */
    readonly offline?: boolean;
    /** Told of slow work, such as a download. An empty text means that it has ended. */
    readonly onStatus?: (text: string) => void;
}
export interface ReportOptions extends CommonOptions {
    /** Where the repository keeps its policy, from its root. Default: `.github/schema-warden.yml`. */
    readonly policyPath?: string;
    /** With it, release tags and their history are fetched when the run needs them. */
    readonly access?: GitAccess;
}
export interface CheckOptions extends ReportOptions {
    /** The branch that the change is to join. The policy is read there. Default: the default branch. */
    readonly base?: string;
    /** Default: the working tree. */
    readonly head?: string;
    /** The pull request's labels. */
    readonly labels?: readonly string[];
    /** Limits the approval label to the findings with these fingerprints. */
    readonly approved?: readonly string[];
    /** The pull request's title, which may announce a break. */
    readonly title?: string;
    /** Check what is staged for the next commit, instead of the working tree. */
    readonly staged?: boolean;
}
export interface AuditOptions extends ReportOptions {
    /** Default: `HEAD`, or the files on disk where there is no commit. */
    readonly rev?: string;
    /** Audit the files on disk instead of a commit. */
    readonly workingTree?: boolean;
    /** Versions must cover what changed since this commit. Default: the last release tag, if there is one. */
    readonly since?: string;
    /** Audit only these folders or globs, given from `cwd`. */
    readonly folders?: readonly string[];
    readonly onProgress?: (filesDone: number, filesInAll: number) => void;
}
export interface ResolveOptions extends CommonOptions {
    /** Given from `cwd`. */
    readonly files: readonly string[];
    /** Default: the working tree. */
    readonly rev?: string;
    /** Values for KCL's `option()`. */
    readonly defines?: Readonly<Record<string, string>>;
}
export interface ValidateOptions extends CommonOptions {
    /** Given from `cwd`, like `data`. */
    readonly schema: string;
    /** JSON or YAML files. */
    readonly data: readonly string[];
    /** Picks one schema of the file. */
    readonly name?: string;
}
export interface ReplayOptions extends CommonOptions {
    /** How many commits of the first-parent history. Default: 50. */
    readonly last?: number;
    /** The newest commit. Default: `HEAD`, with the policy of the working tree. */
    readonly rev?: string;
    /** Only commits that touch these files, folders or globs, given from `cwd`. */
    readonly paths?: readonly string[];
    readonly onProgress?: (commitsDone: number, commitsInAll: number) => void;
}
export interface InitOptions extends Omit<CommonOptions, 'policy'> {
    /** The commit to read. Default: the working tree. */
    readonly rev?: string;
    /** Only propose the files. Nothing is written or replayed. */
    readonly print?: boolean;
    /** Overwrite a policy or a workflow that exists. */
    readonly force?: boolean;
    /** Where the workflow finds the Action, such as `acme/schema-warden@v0`. */
    readonly action?: string;
    readonly onProgress?: (commitsDone: number, commitsInAll: number) => void;
}
export interface FetchOptions {
    readonly cwd: string;
    /** A commit id, or a branch or tag of `origin`. Leave it out to fetch only the head, for an audit. */
    readonly base?: string;
    readonly head: string;
    /** Fetched instead if the server refuses to send commits by id, such as `refs/pull/7/head`. */
    readonly fallbackRefs?: readonly string[];
    readonly access: GitAccess;
}
/** Commit ids, all present. Spread them into the options of `check`. */
export interface FetchedCommits {
    /** Missing, like `mergeBase`, when no base was asked for. */
    readonly base?: string;
    readonly head: string;
    readonly mergeBase?: string;
}
