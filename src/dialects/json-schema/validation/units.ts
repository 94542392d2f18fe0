import type { ErrorObject, SchemaValidateFunction } from 'ajv';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { getOrAdd } from '../../../model/collections.js';
import type { Json } from '../../../model/json.js';
import { testRegex } from '../../../model/regex.js';
import { readPattern } from '../patterns.js';
import type { Resolver, Site } from '../resolver.js';
import { AjvSchemaWriter, type AjvSchema } from './ajv-schema.js';
import type { Check } from './checks.js';
import type { Errors, Run } from './run.js';

interface Matcher {
  test(text: string): boolean;
  /** Ajv tells patterns apart by this. */
  toString(): string;
}

type Unit = (run: Run, data: Json) => Errors;

function errorsOfChecks(checks: readonly Check[], run: Run, data: Json, instancePath = ''): ErrorObject[] {
  const failures = checks.flatMap((check) => check(run, data));
  return failures.map((params) => ({ keyword: 'checks', params, instancePath, schemaPath: '' }));
}

const runChecks: SchemaValidateFunction = function (this: Run, checks: Check[], data: Json, _, context) {
  const exact = this.exact(data, context?.parentData, context?.parentDataProperty ?? '');
  const errors = errorsOfChecks(checks, this, exact, context?.instancePath);
  runChecks.errors = errors;
  return errors.length === 0;
};

/** Compiles each subschema when a document first reaches it, so that the size of the whole schema costs nothing. */
export class Units {
  private readonly units = new Map<Site, Unit>();
  private readonly matchers = new Map<string, Matcher>();
  private readonly ajv = new Ajv2020({
    // The translation into the model has checked the schema already.
    meta: false,
    validateSchema: false,
    strict: false,
    logger: false,
    allErrors: true,
    verbose: true,
    ownProperties: true,
    passContext: true,
    formats: fullFormats,
    keywords: [{ keyword: 'checks', validate: runChecks }],
    code: { optimize: false, regExp: Object.assign((source: string) => this.matcherOf(source), { code: 'matcherOf' }) },
  });

  constructor(readonly resolver: Resolver) {
    // `unevaluatedCheck` does this work, and Ajv's own tracking throws on `patternProperties` beside `else`.
    this.ajv.opts.unevaluated = false;
  }

  run(site: Site, run: Run, data: Json): Errors {
    return getOrAdd(this.units, site, () => this.compile(new AjvSchemaWriter(this.resolver, site).write()))(run, data);
  }

  matcherOf(written: string): Matcher {
    return getOrAdd(this.matchers, written, () => {
      const { source = '', flags } = readPattern(written) ?? {};
      const regex = new RegExp(source, flags);
      return { test: (text) => testRegex(regex, text), toString: () => String(regex) };
    });
  }

  private compile(schema: AjvSchema): Unit {
    const { checks = [] } = schema;
    if (Object.keys(schema).every((keyword) => keyword === 'checks' || keyword === 'source')) {
      return (run, data) => errorsOfChecks(checks, run, data);
    }
    const validate = this.ajv.compile(schema);
    return (run, data) => {
      // The holder lets a check find the exact value of a number at the top.
      const holder = run.round([data]) as Json[];
      const context = {
        instancePath: '',
        parentData: holder,
        parentDataProperty: 0,
        rootData: holder,
        dynamicAnchors: {},
      };
      return validate.call(run, holder[0], context) ? [] : (validate.errors ?? []);
    };
  }
}
