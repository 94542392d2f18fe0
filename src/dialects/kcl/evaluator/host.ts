import type { ImportStatement, KclFile } from '../syntax/ast.js';

/** Files that share one namespace. A host gives the same object each time that it means the same package. */
export interface Package {
  /** Dotted, from the root of its module, as `typeof` shows it: `apps.web`. */
  readonly name: string;
  readonly files: readonly KclFile[];
}

export type ImportTarget =
  | { readonly kind: 'package'; readonly package: Package }
  /** One that `isStandardModule` accepts. */
  | { readonly kind: 'standard' }
  /** It lies outside the repository. */
  | { readonly kind: 'unavailable'; readonly message: string }
  | { readonly kind: 'missing'; readonly message: string };

/** All that the evaluator sees of the world. Paths are repository paths. */
export interface Host {
  resolveImport(file: KclFile, statement: ImportStatement): ImportTarget;
  /** The directory of the `kcl.mod` that governs a file, or else of the file. */
  moduleRootOf(file: KclFile): string;
  /** Every file at any depth below a directory. */
  filesUnder(directory: string): readonly string[];
  /** Nothing if there is no such file, or it was not loaded. */
  readFile(path: string): string | undefined;
  /** Called when `readFile` gave nothing for a file that exists; the program then runs again. */
  loadFile(path: string): Promise<void>;
}

export interface Program {
  /** The main package, in order. */
  readonly files: readonly KclFile[];
  /** Where it runs: the `file` module reads relative paths from here. */
  readonly directory: string;
  /** For `option()`: each value as it would follow `-D name=`, so JSON or else a bare string. */
  readonly options: ReadonlyMap<string, string>;
}

const STANDARD_MODULES = new Set(
  'base32 base64 collection crypto datetime file json manifests math net regex runtime template units yaml'.split(' '),
);

/** Whether the import names a module of KCL's own, or one of its plugins. These win over local packages. */
export function isStandardModule({ dots, path }: Pick<ImportStatement, 'dots' | 'path'>): boolean {
  return dots === 0 && (path[0] === 'kcl_plugin' || STANDARD_MODULES.has(path.join('.')));
}
