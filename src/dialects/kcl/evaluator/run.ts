import { getOrAdd } from '../../../model/collections.js';
import type { Parse } from '../../../syntax/parsed.js';
import type { SchemaInfo } from '../checker/schema-info.js';
import type { PackageSymbols } from '../checker/symbols.js';
import { Failure } from './failure.js';
import type { Host, Program } from './host.js';
import { FileView } from './library/file-view.js';
import { PackageState } from './packages.js';
import type { Dict, Val } from './values.js';

const MOST_COLLECTED = 100;
const MOST_WARNINGS = 1000;

/** The state of one evaluation. */
export class Run {
  readonly files: FileView;
  /** For `instances()`, in the order that they were made. */
  readonly instances = new Map<SchemaInfo, { readonly value: Dict; readonly isInMain: boolean }[]>();
  readonly warnings: Failure[] = [];
  /** What `print` wrote. */
  printed = '';
  /** Set to go on after a failure in an attribute or a check, so that data gets all of its faults. */
  collected: Failure[] | undefined;
  /** What `manifests.yaml_stream` put in place of the program's own output. */
  stream: { readonly documents: readonly Val[]; readonly options: Val | undefined } | undefined;
  /** Instances that are being evaluated, and instance expressions likewise. */
  nesting = { bodies: 0, expressions: 0 };
  /** The package whose code is running. */
  active: PackageSymbols;
  /** The last value seen that stands in for a missing option, and the step at which it was. */
  missingOption: { readonly name: string; readonly step: number } | undefined;
  /** The attribute that was last read while it was being worked out, and so had no value. */
  cycle: { readonly name: string; readonly step: number } | undefined;
  /** Whether `instances()` was called, whose answer depends on every file. */
  hasListedInstances = false;
  generatedIds = 0;
  private readonly packages = new Map<PackageSymbols, PackageState>();

  constructor(
    readonly host: Host,
    readonly program: Program,
    readonly main: PackageSymbols,
    /** Loaded only for programs that import `yaml`. */
    readonly parseYaml: Parse | undefined,
  ) {
    this.files = new FileView(host, program.directory);
    this.active = main;
  }

  get isCollecting(): boolean {
    return this.collected !== undefined;
  }

  stateOf(symbols: PackageSymbols): PackageState {
    return getOrAdd(this.packages, symbols, () => new PackageState(this, symbols));
  }

  warn(warning: Failure): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push(warning);
  }

  /** Does one piece of work, and says whether it went well. Only while collecting can it return after a failure. */
  attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      const { collected } = this;
      if (!collected || !(error instanceof Failure) || !error.isCatchable || collected.length >= MOST_COLLECTED)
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
