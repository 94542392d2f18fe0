import type { ErrorObject, Options, SchemaValidateFunction, ValidateFunction } from 'ajv';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { getOrAdd } from '../../../model/collections.js';
import type { Json } from '../../../model/json.js';
import type { Pattern } from '../../../model/schema.js';
import { matcherOf } from '../patterns.js';
import type { Resolver, SchemaNode } from '../resolver.js';
import { AjvSchemaWriter, type AjvSchema, type Part } from './ajv-schema.js';
import type { Failure } from './checks.js';
import type { Errors, Run } from './run.js';

/** A subschema that is compiled on its own, as a function that validates a value. */
export type Unit = (run: Run, data: Json) => Errors;

interface Call {
  readonly run: Run;
  readonly parts: readonly Part[];
}

const runChecks: SchemaValidateFunction = function (this: Call, index: number, data: Json, _, context) {
  const exact = this.run.exact(data, context?.parentData, context?.parentDataProperty ?? '');
  const failures = this.parts[index]?.checks.flatMap((check) => check(this.run, exact)) ?? [];
  runChecks.errors = failures.map((params) => ({ keyword: 'checks', params }));
  return failures.length === 0;
};

const OPTIONS: Options = {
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
  code: {
    optimize: false,
    regExp: Object.assign((key: string) => matcherOf(JSON.parse(key) as Pattern), { code: 'matcherOf' }),
  },
};

let ajv: Ajv2020 | undefined;

function compileWithAjv(schema: AjvSchema): ValidateFunction {
  ajv ??= new Ajv2020(OPTIONS);
  // `unevaluatedCheck` does this work, so Ajv need not track what is evaluated.
  ajv.opts.unevaluated = false;
  return ajv.compile(schema);
}

/** Subschemas that read the same share their code, as most do at the base and the head. */
const compiled = new Map<string, ValidateFunction>();
const units = new WeakMap<SchemaNode, Unit>();

function failureOf(
  { keyword, params, parentSchema, message = 'is not valid' }: ErrorObject,
  parts: readonly Part[],
): Failure {
  if (keyword === 'checks') return params as Failure;
  const node = parts[(parentSchema as AjvSchema | undefined)?.part ?? 0]?.node;
  if (!node) return { isQuiet: true };
  const { missingProperty, propertyName } = params as Record<string, string | undefined>;
  return { node, keyword, message, name: missingProperty ?? propertyName };
}

function compile(resolver: Resolver, node: SchemaNode): Unit {
  const parts: Part[] = [];
  const schema = new AjvSchemaWriter(resolver, node, parts).write();
  if (Object.keys(schema).every((keyword) => keyword === 'checks' || keyword === 'part')) {
    const checks = parts[0]?.checks ?? [];
    return (run, data) => checks.flatMap((check) => check(run, data)).map((failure) => ({ pointer: '', failure }));
  }
  const validate = getOrAdd(compiled, JSON.stringify(schema), () => compileWithAjv(schema));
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
    if (validate.call({ run, parts }, holder[0], context)) return [];
    const errors = validate.errors ?? [];
    // Both functions outlive the run, and their errors would keep its whole schema alive.
    validate.errors = runChecks.errors = undefined;
    return errors.map((error) => ({ pointer: error.instancePath, failure: failureOf(error, parts) }));
  };
}

/** A subschema is compiled when a document first reaches it, so the size of the whole schema costs nothing. */
export function unitOf(resolver: Resolver, node: SchemaNode): Unit {
  return getOrAdd(units, node, () => compile(resolver, node));
}
