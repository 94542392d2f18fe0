import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, type Definition, type EffectiveModel } from '../../model/effective.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile } from '../../model/origin.js';
import { quote } from '../../model/wording.js';
import type { Parsed } from '../../syntax/parsed.js';
import type { Purpose, Resolution, ValidatorResult } from '../dialect.js';
import type { EffectiveSchema, Type } from './effective.js';
import { definitionsOf } from './model/definitions.js';
import { printSchema } from './print/schema.js';
import type { Registry } from './registry/registry.js';
import { resolveFile, type ResolvedFile } from './resolve/document.js';
import { isFault } from './resolve/log.js';
import { validate } from './validate/validator.js';

/** The model, the printed schema and the validator of one file. */
export class OkylineFile {
  private readonly resolved: ResolvedFile;
  /** The schema, if nothing is missing from it. */
  private readonly sound?: EffectiveSchema;
  private definitions?: readonly Definition[];

  constructor(
    private readonly path: string,
    parsed: Parsed,
    private readonly registry: Registry,
  ) {
    this.resolved = resolveFile(path, parsed, registry);
    this.sound = this.resolved.diagnostics.some(isFault) ? undefined : this.resolved.schema;
  }

  model(purpose: Purpose): EffectiveModel {
    const { schema, metadata, diagnostics, unused, links } = this.resolved;
    return {
      ...EMPTY_MODEL,
      definitions: schema ? (this.definitions ??= this.define(schema)) : [],
      versions: metadata?.version ? [metadata.version] : [],
      // A part with an error may use any definition, so none is reported as unused.
      diagnostics: purpose === 'audit' && this.sound ? [...diagnostics, ...unused] : diagnostics,
      unreadable: schema && !schema.hasUnreadableBlock ? [] : [this.path],
      links,
    };
  }

  resolution(): Resolution {
    return { documents: this.sound ? [printSchema(this.sound)] : [], diagnostics: this.loadDiagnostics() };
  }

  /** `name` picks one of `$entries`, or else of `$defs`, instead of `$oky`. `&Name` is always one of `$defs`. */
  validator(name?: string): ValidatorResult {
    const { sound } = this;
    const diagnostics = this.loadDiagnostics();
    if (!sound) return { diagnostics };
    const type = name === undefined || name === '' ? sound.root : typeNamed(name, sound);
    if (type) return { validate: (data) => validate(sound, type, data), diagnostics };
    return { diagnostics: [...diagnostics, this.unknownName(name ?? '', sound)] };
  }

  /** A check can go on without a dependency, but a schema cannot be printed or applied without it. */
  private loadDiagnostics(): Diagnostic[] {
    return this.resolved.diagnostics.map((each) => (isFault(each) ? { ...each, kind: 'error' } : each));
  }

  private unknownName(name: string, { definitions, entryPoints }: EffectiveSchema): Diagnostic {
    const entries = entryPoints.map((entry) => entry.name);
    const blocks = entries.length > 0 ? '`$entries` or `$defs`' : '`$defs`';
    return errorAt(
      startOfFile(this.path),
      `There is no definition ${quote(name)} in ${blocks}.${didYouMean(name, [...entries, ...definitions.keys()])}`,
    );
  }

  private define(schema: EffectiveSchema): Definition[] {
    const { path } = this;
    const { version, state, id = '' } = this.resolved.metadata ?? {};
    const shared = {
      dialect: 'okyline',
      scope: path,
      versionFile: version && path,
      state,
      ranges: this.registry.rangesOf(path),
    };
    return definitionsOf(schema, shared, id, this.sound !== undefined);
  }
}

function typeNamed(name: string, { entryPoints, definitions }: EffectiveSchema): Type | undefined {
  return (entryPoints.find((entry) => entry.name === name)?.value ?? definitions.get(name.replace(/^&/, '')))?.type;
}
