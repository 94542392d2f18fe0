import { exactInteger, type Scalar } from '../../../../model/json.js';
import { startOfFile, type Inclusion, type Origin } from '../../../../model/origin.js';
import { withConventionalKeys, type Entry as ValueEntry, type Value } from '../../../../model/value.js';
import { KCL_LIMITS } from '../../limits.js';
import { isPrivate } from '../../syntax/names.js';
import { isShown, visibleEntries, type EncodingOptions } from '../library/encoding.js';
import { fail } from '../runtime/failure.js';
import type { PackageState } from '../runtime/packages.js';
import type { Run } from '../runtime/run.js';
import { areCompatible, unite } from '../schemas/merge.js';
import { firstLineOf, inclusionOf, isWithin, originOf, type Location, type Step } from '../values/places.js';
import { floatText } from '../values/text.js';
import { dict, isTruthy, type Entry, type Val } from '../values/values.js';
import { refuseOversized } from './output-size.js';

// Turns the result of a run into the model's values, and the places of those values into origins.

/** What `kcl run` prints. */
export function documentsOf(run: Run, main: PackageState): Value[] {
  const documents = run.stream?.documents ?? plainDocuments(run, main);
  const options = run.stream ? streamOptions(run.stream.options) : { hidesPrivate: true };
  refuseOversized(documents, options);
  return documents.map((document) => exported(document, options, []));
}

function streamOptions(given: Val | undefined): EncodingOptions {
  const flag = (name: string): boolean | undefined => {
    const value = given?.kind === 'dict' ? given.entries.get(name)?.value : undefined;
    return value && isTruthy(value);
  };
  // Unlike the plain output, a stream shows private keys until it is given options.
  const hidesPrivate = flag('ignore_private') ?? given !== undefined;
  return { sortsKeys: flag('sort_keys'), hidesPrivate, hidesNone: flag('ignore_none') };
}

/** The bare values and the public variables, merged. A list of dicts is a stream. */
function plainDocuments(run: Run, main: PackageState): readonly Val[] {
  const entries = new Map<string, Entry>();
  for (const { name, value, at } of main.variables()) {
    if (!isPrivate(name)) entries.set(name, { value, operator: ':', at });
  }
  const site = { origin: startOfFile(run.program.main.source.files[0]?.path ?? ''), path: '' };
  const variables = dict(entries, { site, via: [] });
  const parts = entries.size > 0 || main.bareValues.length === 0 ? [...main.bareValues, variables] : main.bareValues;
  const whole = parts.reduce((sofar, value) => {
    const { at } = value === variables ? sofar : value;
    if (!areCompatible(sofar, value))
      fail('conflict', 'This value cannot be merged with the rest of the output.', { at });
    return sofar.kind === 'dict' || sofar.kind === 'list' ? unite(run, sofar, value, value.at) : value;
  });
  return whole.kind === 'list' && whole.items.every(({ kind }) => kind === 'dict') ? whole.items : [whole];
}

function scalarOf(value: Val): { value: Scalar; spelling?: string } {
  if (value.kind === 'int') return { value: exactInteger(value.value) };
  if (value.kind === 'bool' || value.kind === 'str') return { value: value.value };
  if ((value.kind !== 'float' && value.kind !== 'unit') || !Number.isFinite(value.value)) return { value: null };
  return Number.isSafeInteger(value.value)
    ? { value: value.value, spelling: floatText(value.value) }
    : { value: value.value };
}

/** A step that leads to a list or a dict. It is added to the origins of the items that are not written inside it. */
interface OuterStep {
  readonly site: Location;
  readonly inclusion: Inclusion;
}

function exported(value: Val, options: EncodingOptions, outer: readonly OuterStep[]): Value {
  const { site, via: steps } = value.at;
  const via = steps.length === 0 ? outer : [...steps.map(outerStepOf), ...outer].slice(0, 2 * KCL_LIMITS.originSteps);
  if (value.kind !== 'list' && value.kind !== 'dict') {
    return { kind: 'scalar', ...scalarOf(value), origin: withSteps(originOf(site), site, via) };
  }
  const origin = withSteps(firstLineOf(site), site, via);
  const inner = references(via);
  if (value.kind === 'list') {
    const items = value.items.filter((item) => isShown(item, options));
    return withConventionalKeys({ kind: 'list', items: items.map((item) => exported(item, options, inner)), origin });
  }
  if (value.instance) inner.unshift(outerStepOf({ site, kind: 'reference', name: value.instance.schema.name }));
  const entries = new Map<string, ValueEntry>();
  for (const [key, entry] of visibleEntries(value, options)) {
    const keyOrigin = withSteps(firstLineOf(entry.at.site), entry.at.site, inner);
    entries.set(key, { keyOrigin, value: exported(entry.value, options, inner) });
  }
  return { kind: 'map', entries, origin };
}

function outerStepOf(step: Step): OuterStep {
  return { site: step.site, inclusion: inclusionOf(step) };
}

/** Items inherit the references to their container, but not its inputs. */
function references(outer: readonly OuterStep[]): OuterStep[] {
  return outer.filter(({ inclusion }) => inclusion.kind !== 'argument');
}

function withSteps(origin: Origin, site: Location, outer: readonly OuterStep[]): Origin {
  const via = outer.filter((step) => !isWithin(site, step.site)).map(({ inclusion }) => inclusion);
  return via.length === 0 ? origin : { ...origin, via };
}
