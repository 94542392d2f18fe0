import { getOrAdd } from '../../../../model/collections.js';
import type { Parse } from '../../../../syntax/parsed.js';
import type { Namespace, SchemaDeclaration } from '../../binder/names.js';
import { KCL_LIMITS } from '../../limits.js';
import { Failure } from './failure.js';
import { FileView } from '../library/file-view.js';
import type { Natives } from '../library/native.js';
import { PackageState } from './packages.js';
import type { Dict, Val } from '../values/values.js';

// What one evaluation keeps track of: the variables of each package (`packages.ts`), which statements have run
// (`block.ts`), and its warnings and output.

export interface Program {
  readonly main: Namespace;
  /** Where it runs: the `file` module reads relative paths from here. */
  readonly directory: string;
  /** For `option()`: each value as it would follow `-D name=`, so JSON or else a bare string. */
  readonly options: ReadonlyMap<string, string>;
}

/** The part of the standard library that a program imports. */
export interface Library {
  readonly modules: ReadonlyMap<string, Natives>;
  readonly parseYaml: Parse | undefined;
}

/** The state of one evaluation. */
export class Run {
  readonly files: FileView;
  /** For `instances()`, in the order that they were made. */
  readonly instances = new Map<SchemaDeclaration, { readonly value: Dict; readonly isInMain: boolean }[]>();
  readonly warnings: Failure[] = [];
  /** What `print` wrote. */
  printed = '';
  /** Set to go on after a failure in an attribute or a check, so that data gets all of its faults. */
  collected: Failure[] | undefined;
  /** What `manifests.yaml_stream` put in place of the program's own output. */
  stream: { readonly documents: readonly Val[]; readonly options: Val | undefined } | undefined;
  /** How many schema bodies, and how many instance expressions, are being evaluated inside each other. */
  nesting = { bodies: 0, expressions: 0 };
  /** The package whose code is running. */
  active: Namespace;
  /** The option without a value that was last used, and the step at which it was. */
  missingOption: { readonly name: string; readonly step: number } | undefined;
  /** The attribute that was last read while it was being worked out, and so had no value. */
  cycle: { readonly name: string; readonly step: number } | undefined;
  /** Whether `instances()` was called, whose answer depends on every file. */
  hasListedInstances = false;
  generatedIds = 0;
  private readonly packages = new Map<Namespace, PackageState>();

  constructor(
    readonly program: Program,
    readonly library: Library,
  ) {
    this.files = new FileView(program.main.binder.project, program.directory);
    this.active = program.main;
  }

  get isCollecting(): boolean {
    return this.collected !== undefined;
  }

  stateOf(namespace: Namespace): PackageState {
    return getOrAdd(this.packages, namespace, () => new PackageState(this, namespace));
  }

  warn(warning: Failure): void {
    if (this.warnings.length < KCL_LIMITS.warnings) this.warnings.push(warning);
  }

  /** Does one piece of work, and says whether it went well. Only while collecting can it return after a failure. */
  attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      const { collected } = this;
      if (!collected || !(error instanceof Failure) || !error.isCatchable || collected.length >= KCL_LIMITS.errors)
        throw error;
      collected.push(error);
      return false;
    }
  }

  withoutCollecting<T>(work: () => T): T {
    const { collected } = this;
    this.collected = undefined;
    try {
      return work();
    } finally {
      this.collected = collected;
    }
  }
}
