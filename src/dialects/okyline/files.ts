import { getOrAdd } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, type Definition, type EffectiveModel } from '../../model/effective.js';
import type { Json } from '../../model/json.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile } from '../../model/origin.js';
import { quote } from '../../model/wording.js';
import type { Parsed } from '../../syntax/parsed.js';
import type { Purpose, Resolution, ValidatorResult } from '../dialect.js';
import type { EffectiveSchema } from './effective.js';
import { translate } from './model/translate.js';
import { printSchema } from './print.js';
import { resolveFile, type ResolvedFile } from './resolve/document.js';
import { judge, validate } from './validate/validator.js';

const files = new WeakMap<Parsed, OkylineFile>();

export function okylineFile(path: string, parsed: Parsed): OkylineFile {
  return getOrAdd(files, parsed, () => new OkylineFile(path, resolveFile(path, parsed)));
}

/** The model, the printed schema and the validator of one file. */
export class OkylineFile {
  /** The schema, if it has no errors. */
  private readonly sound?: EffectiveSchema;
  private definition?: Definition;

  constructor(
    private readonly path: string,
    private readonly resolved: ResolvedFile,
  ) {
    this.sound = resolved.diagnostics.some(({ kind }) => kind === 'error') ? undefined : resolved.schema;
  }

  model(purpose: Purpose): EffectiveModel {
    const { schema, version, diagnostics, unused, links } = this.resolved;
    return {
      ...EMPTY_MODEL,
      definitions: schema ? [(this.definition ??= this.define(schema))] : [],
      versions: version ? [version] : [],
      // A part with an error may use any definition, so none is reported as unused.
      diagnostics: purpose === 'audit' && this.sound ? [...diagnostics, ...unused] : diagnostics,
      unreadable: schema ? [] : [this.path],
      links,
    };
  }

  resolution(): Resolution {
    return { documents: this.sound ? [printSchema(this.sound)] : [], diagnostics: this.resolved.diagnostics };
  }

  /** `name` picks an entry of `$defs` instead of `$oky`. */
  validator(name?: string): ValidatorResult {
    const { sound } = this;
    const { diagnostics } = this.resolved;
    if (!sound) return { diagnostics };
    const type = name === undefined || name === '' ? sound.root : sound.definitions.get(name.replace(/^&/, ''))?.type;
    if (type) return { validate: (data) => validate(sound, type, data), diagnostics };
    return { diagnostics: [...diagnostics, this.unknownName(name ?? '', sound)] };
  }

  private unknownName(name: string, { definitions }: EffectiveSchema): Diagnostic {
    return errorAt(
      startOfFile(this.path),
      `There is no definition ${quote(name)} in \`$defs\`.${didYouMean(name, definitions.keys())}`,
    );
  }

  private define(schema: EffectiveSchema): Definition {
    const { path, sound } = this;
    return {
      dialect: 'okyline',
      scope: path,
      name: '',
      noun: 'schema',
      origin: schema.root.origin,
      versionFile: this.resolved.version && path,
      schema: translate(schema),
      loadJudge: sound && (() => Promise.resolve((document: Json) => judge(sound, document))),
    };
  }
}
