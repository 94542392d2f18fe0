import { exactInteger, type Scalar } from '../../../model/json.js';
import { LIMITS } from '../../../model/limits.js';
import { startOfFile, type Inclusion, type Origin } from '../../../model/origin.js';
import type { Entry as ValueEntry, Value } from '../../../model/value.js';
import { counted } from '../../../model/wording.js';
import { fail } from './failure.js';
import { isShown, visibleEntries, type EncodingOptions } from './library/encoding.js';
import { areCompatible, unite } from './merge.js';
import type { PackageState } from './packages.js';
import { headOf, inclusionOf, isWithin, MOST_STEPS, originOf, type Site, type Step } from './places.js';
import type { Run } from './run.js';
import { floatText } from './text.js';
import { dict, isTruthy, type Entry, type Val } from './values.js';

/** What `kcl run` prints. */
export function documentsOf(run: Run, main: PackageState): Value[] {
  const { stream, program } = run;
  if (stream) {
    const flag = (name: string): boolean | undefined => {
      const value = stream.options?.kind === 'dict' ? stream.options.entries.get(name)?.value : undefined;
      return value && isTruthy(value);
    };
    // Unlike the plain output, a stream shows private keys until it is given options.
    const hidesPrivate = flag('ignore_private') ?? stream.options !== undefined;
    const exporter = new Exporter({ sortsKeys: flag('sort_keys'), hidesPrivate, hidesNone: flag('ignore_none') });
    return stream.documents.map((document) => exporter.export(document));
  }
  const entries = new Map<string, Entry>();
  for (const { name, value, at } of main.variables())
    if (!name.startsWith('_')) entries.set(name, { value, operator: ':', at });
  const variables = dict(entries, { site: { origin: startOfFile(program.files[0]?.path ?? ''), path: '' }, via: [] });
  const whole =
    [...main.bareValues, ...(entries.size > 0 ? [variables] : [])].reduce<Val | undefined>((sofar, value) => {
      if (sofar && !areCompatible(sofar, value)) {
        fail('conflict', 'This value and the one before it cannot both be the output.', {
          at: value === variables ? sofar.at : value.at,
        });
      }
      return sofar && (sofar.kind === 'dict' || sofar.kind === 'list') ? unite(run, sofar, value, value.at) : value;
    }, undefined) ?? variables;
  const isStream = whole.kind === 'list' && whole.items.every(({ kind }) => kind === 'dict');
  const exporter = new Exporter({ hidesPrivate: true });
  return (isStream ? whole.items : [whole]).map((document) => exporter.export(document));
}

function scalarOf(value: Val): { value: Scalar; spelling?: string } {
  if (value.kind === 'int') return { value: exactInteger(value.value) };
  if (value.kind === 'bool' || value.kind === 'str') return { value: value.value };
  if ((value.kind !== 'float' && value.kind !== 'unit') || !Number.isFinite(value.value)) return { value: null };
  return Number.isSafeInteger(value.value)
    ? { value: value.value, spelling: floatText(value.value) }
    : { value: value.value };
}

/** A step that leads to a container, which its parts take over unless they are written inside it. */
interface Carrier {
  readonly site: Site;
  readonly inclusion: Inclusion;
}

class Exporter {
  private count = 0;

  constructor(private readonly options: EncodingOptions) {}

  export(value: Val, carriers: readonly Carrier[] = [], depth = 0): Value {
    const { at } = value;
    if (depth > LIMITS.nesting)
      fail('limit', `The output nests deeper than the limit of ${LIMITS.nesting} levels.`, { at });
    if (++this.count > LIMITS.expandedValues) {
      fail('limit', `The output has more than the limit of ${counted(LIMITS.expandedValues, 'value')}.`, { at });
    }
    const via = at.via.length === 0 ? carriers : [...at.via.map(carrierOf), ...carriers].slice(0, 2 * MOST_STEPS);
    if (value.kind !== 'list' && value.kind !== 'dict')
      return { kind: 'scalar', ...scalarOf(value), origin: carried(originOf(at.site), at.site, via) };
    const origin = carried(headOf(at.site), at.site, via);
    if (value.kind === 'list') {
      const items = value.items.filter((item) => isShown(item, this.options));
      return { kind: 'list', items: items.map((item) => this.export(item, references(via), depth + 1)), origin };
    }
    const own = value.instance ? [carrierOf({ site: at.site, label: value.instance.schema.name })] : [];
    const inner = [...own, ...references(via)];
    const entries = new Map<string, ValueEntry>();
    for (const [key, entry] of visibleEntries(value, this.options)) {
      const keyOrigin = carried(headOf(entry.at.site), entry.at.site, inner);
      entries.set(key, { keyOrigin, value: this.export(entry.value, inner, depth + 1) });
    }
    return { kind: 'map', entries, origin };
  }
}

function carrierOf(step: Step): Carrier {
  return { site: step.site, inclusion: inclusionOf(step) };
}

/** What a container was computed from is not what brought its parts. */
function references(carriers: readonly Carrier[]): readonly Carrier[] {
  return carriers.filter(({ inclusion }) => inclusion.label !== 'input');
}

function carried(origin: Origin, site: Site, carriers: readonly Carrier[]): Origin {
  const via = carriers.filter((carrier) => !isWithin(site, carrier.site)).map(({ inclusion }) => inclusion);
  return via.length === 0 ? origin : { ...origin, via };
}
