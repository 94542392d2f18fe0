import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import type { Origin } from '../../model/origin.js';
import { textOf, type Entry, type MapValue, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { IDENTIFIER, IDENTIFIER_RULE, nameOf, type Name } from './sections.js';

/** The `$` keys of one mapping. */
export interface Directives {
  readonly extends?: Name;
  readonly bindings?: ReadonlyMap<string, Entry>;
  readonly remove?: readonly Name[];
  /** `$loop` or `$repeat`. */
  readonly unsupported?: Name;
  /** The bindings have a reported fault, so a name that they leave unbound is not reported too. */
  readonly hasFaultyBindings?: boolean;
  /** One of them is unknown or malformed, so what the mapping means is not known. */
  readonly isFaulty?: boolean;
}

const SUPPORTED = ['$extends', '$with', '$remove', '$params'];
const UNSUPPORTED = ['$loop', '$repeat'];

export function isDirective(key: string): boolean {
  return key.startsWith('$');
}

/** The variable that a whole string names. */
export function referenceIn(text: string | undefined): string | undefined {
  return text?.startsWith('$') && IDENTIFIER.test(text.slice(1)) ? text.slice(1) : undefined;
}

/** The part of a variable's or binding's value that is neither a scalar nor a list of scalars. */
export function nonScalarPart(value: Value): Value | undefined {
  if (value.kind === 'list') return value.items.find((item) => item.kind !== 'scalar');
  return value.kind === 'map' ? value : undefined;
}

/** Finds and checks the directives of one file. */
export class DirectiveReader {
  readonly directives = new Map<MapValue, Directives>();
  /** The values that hold a directive or a reference. All others expand to themselves. */
  readonly dynamic = new Set<Value>();
  usesUnsupported = false;

  constructor(private readonly faults: Diagnostic[]) {}

  read(value: Value, isDefinition = false): boolean {
    let isDynamic = false;
    if (value.kind === 'scalar') isDynamic = referenceIn(textOf(value)) !== undefined;
    else if (value.kind === 'map') isDynamic = this.readMap(value, isDefinition);
    else for (const item of value.items) isDynamic = this.read(item) || isDynamic;
    if (isDynamic) this.dynamic.add(value);
    return isDynamic;
  }

  parametersOf(definition: MapValue): Name[] {
    const declared = definition.entries.get('$params')?.value;
    if (!declared) return [];
    const names = new Map<string, Name>();
    if (declared.kind !== 'list') this.fault(declared.origin, '`$params` must be a list of names.', 'E545');
    for (const item of declared.kind === 'list' ? declared.items : []) {
      const name = nameOf(item);
      if (!name || !IDENTIFIER.test(name.text))
        this.fault(item.origin, `Each item of \`$params\` must be a name. ${IDENTIFIER_RULE}`, 'E545');
      else if (names.has(name.text)) this.fault(item.origin, `\`$params\` lists ${quote(name.text)} twice.`, 'E545');
      else names.set(name.text, name);
    }
    return [...names.values()];
  }

  private readMap(map: MapValue, isDefinition: boolean): boolean {
    for (const text of UNSUPPORTED) {
      const origin = map.entries.get(text)?.keyOrigin;
      if (!origin) continue;
      this.directives.set(map, { unsupported: { text, origin } });
      return (this.usesUnsupported = true);
    }
    let hasDirectives = false;
    let isDynamic = false;
    for (const [key, { value }] of map.entries) {
      if (isDirective(key)) hasDirectives = true;
      else isDynamic = this.read(value) || isDynamic;
    }
    if (hasDirectives) this.directives.set(map, this.directivesOf(map, isDefinition));
    return hasDirectives || isDynamic;
  }

  private directivesOf(map: MapValue, isDefinition: boolean): Directives {
    const { length: earlierFaults } = this.faults;
    for (const [key, { keyOrigin }] of map.entries) {
      if (!isDirective(key)) continue;
      if (!SUPPORTED.includes(key))
        this.fault(keyOrigin, `Unknown directive ${quote(key)}.${didYouMean(key, SUPPORTED)}`, 'E507');
      else if (key === '$params' && !isDefinition)
        this.fault(keyOrigin, '`$params` is a directive only at the top of a definition.', 'E507');
    }
    const directives = { ...this.bindingsOf(map), ...this.baseOf(map), ...this.removals(map) };
    return { ...directives, isFaulty: this.faults.length > earlierFaults };
  }

  private baseOf(map: MapValue): Directives {
    const value = map.entries.get('$extends')?.value;
    const name = nameOf(value);
    if (value && !name) {
      const detail = value.kind === 'list' ? ' A list of definitions is not supported.' : '';
      this.fault(value.origin, `\`$extends\` must be the name of one definition.${detail}`, 'E501');
    }
    return { extends: name };
  }

  private bindingsOf(map: MapValue): Directives {
    const entry = map.entries.get('$with');
    if (!entry) return {};
    if (!map.entries.has('$extends')) this.fault(entry.keyOrigin, '`$with` needs an `$extends` beside it.', 'E540');
    if (entry.value.kind !== 'map') {
      this.fault(entry.value.origin, '`$with` must be a mapping of names to values.', 'E541');
      return { hasFaultyBindings: true };
    }
    let hasFaultyBindings = false;
    for (const [name, { keyOrigin, value }] of entry.value.entries) {
      if (!IDENTIFIER.test(name)) {
        this.fault(keyOrigin, `${quote(name)} cannot name a binding. ${IDENTIFIER_RULE}`, 'E542');
        hasFaultyBindings = true;
      }
      const part = nonScalarPart(value);
      if (part) this.fault(part.origin, `The binding ${quote(name)} must be a scalar or a list of scalars.`, 'E543');
      else this.read(value);
    }
    return { bindings: entry.value.entries, hasFaultyBindings };
  }

  private removals(map: MapValue): Directives {
    const value = map.entries.get('$remove')?.value;
    if (!value) return {};
    const items = value.kind === 'list' ? value.items : [];
    const wrong = value.kind === 'list' ? items.find((item) => !nameOf(item)) : value;
    if (wrong) this.fault(wrong.origin, '`$remove` must be a list of key names.', 'E511');
    return { remove: items.flatMap((item) => nameOf(item) ?? []) };
  }

  private fault(origin: Origin, message: string, code: string): void {
    this.faults.push(errorAt(origin, message, code));
  }
}
