import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import type { Origin } from '../../model/origin.js';
import { textOf, type Entry, type MapValue, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';

/** A name where it is written. */
export interface Name {
  readonly text: string;
  readonly origin: Origin;
}

export const IDENTIFIER = /^[A-Za-z_][A-Za-z0-9_]*$/;
export const IDENTIFIER_RULE = 'A name has only letters, digits and `_`, and does not start with a digit.';

export function nameOf(value: Value | undefined): Name | undefined {
  const text = textOf(value);
  return value && text !== undefined ? { text, origin: value.origin } : undefined;
}

function isAbsent(value: Value): boolean {
  return value.kind === 'scalar' && value.value === null;
}

/** Reads the fixed parts of a file. A part of the wrong shape adds a fault and counts as empty. */
export class SectionReader {
  constructor(readonly faults: Diagnostic[]) {}

  onlyDocument([first, second]: readonly Value[]): MapValue | undefined {
    if (second) this.faults.push(errorAt(second.origin, 'A second YAML document starts here. A file holds only one.'));
    if (!first || first.kind === 'map') return first;
    this.faults.push(errorAt(first.origin, 'The top level of the file must be a mapping.'));
    return undefined;
  }

  /** Keys other than the `known` ones have no effect, and so are suspicious. */
  map(value: Value | undefined, section: string, known?: readonly string[]): MapValue | undefined {
    if (!value || isAbsent(value)) return undefined;
    if (value.kind !== 'map') {
      this.faults.push(errorAt(value.origin, `${quote(section)} must be a mapping.`));
      return undefined;
    }
    for (const [key, { keyOrigin }] of value.entries) {
      if (!known || known.includes(key)) continue;
      const message = `${quote(key)} has no meaning in ${quote(section)}.${didYouMean(key, known)}`;
      this.faults.push({ kind: 'suspicious', message, origin: keyOrigin });
    }
    return value;
  }

  entries(value: Value | undefined, section: string): ReadonlyMap<string, Entry> {
    return this.map(value, section)?.entries ?? new Map<string, Entry>();
  }

  items(value: Value | undefined, section: string): readonly Value[] {
    if (!value || isAbsent(value)) return [];
    if (value.kind === 'list') return value.items;
    this.faults.push(errorAt(value.origin, `${quote(section)} must be a list.`));
    return [];
  }

  names(value: Value | undefined, section: string): Name[] {
    return this.items(value, section).flatMap((item) => {
      const name = nameOf(item);
      if (!name) this.faults.push(errorAt(item.origin, `Each item of ${quote(section)} must be a name.`));
      return name ?? [];
    });
  }
}
