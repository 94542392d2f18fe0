import { includedVia, inclusionAt } from '../../../model/origin.js';
import type { Constraint } from '../../../model/schema.js';
import { quote } from '../../../model/wording.js';
import type { Body, Field, Section } from '../effective.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { only } from './building.js';

/**
 * What `$sequence` asks of one section. The model's objects have no order, so each pair of fields gets an opaque test
 * that applies when both are present. A new field then adds only tests that no earlier document meets the condition of.
 */
export function ordering(body: Body, section: Section): Constraint[] {
  const setting = body.sequence ?? body.defaults.sequence;
  if (!setting?.value) return [];
  const fields = [...section.fields.values()].filter(({ name }) => section === body || !body.fields.has(name));
  const inOrder = (some: readonly Field[]): Constraint => {
    const reads = some.map(({ name }) => name);
    const lines = some.flatMap(({ name, type, via }) => [inclusionAt(type.origin, 'context', name), ...via]);
    const text = `$sequence: ${reads.join(' before ')}`;
    return {
      kind: 'opaque',
      fingerprint: JSON.stringify(reads),
      reads,
      text,
      origin: includedVia(setting.origin, lines),
    };
  };
  if (fields.length > OKYLINE_LIMITS.orderedFields) return [inOrder(fields)];
  return fields.flatMap((first, index) =>
    fields.slice(index + 1).map((second): Constraint => {
      const test = inOrder([first, second]);
      const { origin, text } = test;
      const names = new Map([first, second].map(({ name }) => [name, { origin }]));
      const condition = `${quote(first.name)} and ${quote(second.name)} are present`;
      return {
        kind: 'conditional',
        when: only({ kind: 'required', names, origin }),
        then: only(test),
        condition,
        text,
        origin,
      };
    }),
  );
}
