import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ajvFor, DRAFT_URIS, type Plain } from '../json-schema/arbitraries.js';
import { compare } from '../json-schema/open.js';
import { runs } from '../support/property.js';

const text = { type: 'string' };
const flag = { type: 'boolean' };
const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });

/** Each edit changes the schema of one attribute. Some value is valid both before and after it. */
const EDITS: [Plain, Plain][] = [
  [
    { ...text, maxLength: 5 },
    { ...text, maxLength: 3 },
  ],
  [text, { ...text, minLength: 2 }],
  [{ type: 'integer' }, { type: 'integer', minimum: 4 }],
  [{ type: ['integer', 'string'] }, text],
  [{ enum: ['a', 'b'] }, { enum: ['b'] }],
  [object({ on: flag }), object({ on: flag }, { required: ['on'] })],
  [object({ extra: flag }), object({ extra: flag }, { additionalProperties: false })],
  [object({ on: flag }), object({ on: flag }, { additionalProperties: text })],
  [
    { type: 'array', prefixItems: [flag] },
    { type: 'array', prefixItems: [flag], items: text },
  ],
  [object({}, { patternProperties: { '^x': {} } }), object({}, { patternProperties: { '^x': text } })],
];

const variant = (kind: string, properties: object, required: string[]) =>
  object({ kind: { const: kind }, ...properties }, { required: ['kind', ...required] });

const LAYOUTS: ((properties: object, required: string[]) => Plain)[] = [
  (properties, required) => object(properties, { required }),
  (properties, required) => ({ type: 'array', items: object(properties, { required }) }),
  (properties, required) => ({ oneOf: [variant('a', {}, []), variant('b', properties, required)] }),
  (properties, required) => ({ type: 'object', if: variant('a', {}, []), then: object(properties, { required }) }),
];

const attribute = fc.record({ edit: fc.constantFrom(...EDITS), isReversed: fc.boolean(), isRequired: fc.boolean() });

it(
  'changes the verdict on a witness when only the edit of its own finding is undone',
  { timeout: 3_600_000 },
  async () => {
    const property = fc.asyncProperty(
      fc.array(attribute, { minLength: 2, maxLength: 5 }),
      fc.constantFrom(...LAYOUTS),
      async (attributes, layout) => {
        const required = attributes.flatMap(({ isRequired }, index) => (isRequired ? [`p${index}`] : []));
        const schemaWith = (isEdited: (name: string) => boolean): Plain => {
          const entries = attributes.map(({ edit, isReversed }, index) => [
            `p${index}`,
            edit[Number(isEdited(`p${index}`) !== isReversed)],
          ]);
          return { $schema: DRAFT_URIS[2020], ...layout(Object.fromEntries(entries), required) };
        };
        const head = schemaWith(() => true);
        const findings = await compare(
          schemaWith(() => false),
          head,
        );
        expect(findings).toHaveLength(attributes.length);
        for (const { subject, witness, message } of findings) {
          const own = /p\d/.exec(subject ?? '')?.[0];
          expect(witness, message).toBeDefined();
          expect(ajvFor(schemaWith((name) => name !== own))(witness?.value), message).toBe(
            !ajvFor(head)(witness?.value),
          );
        }
      },
    );
    await fc.assert(property, runs(40));
  },
);

it('proves that an object was closed with a key that it does not declare', async () => {
  const findings = await compare(object({}), object({ on: flag }, { additionalProperties: false, required: ['on'] }));
  const { witness } = findings.find(({ rule }) => rule === 'constraint-tightened') ?? {};
  expect(witness?.value).toEqual({ on: false, extra: 0 });
});
