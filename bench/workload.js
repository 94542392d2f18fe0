// One schema set in KCL, JSON Schema and Protobuf. Each type refers to its parent in a binary tree,
// and at the head every fiftieth type has lost an attribute.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const DESCRIPTION = 'Explains the meaning of this field in as many words as generated API types tend to. '
  .repeat(4)
  .trim();
const FIELDS = ['f1', 'f2', 'f3', 'f4', 'f5'];

const losesField = (index) => index % 50 === 7;

function typesAt(side, count) {
  return Array.from({ length: count }, (_, index) => ({
    name: `M${index}`,
    parent: index > 0 ? `M${index >> 1}` : undefined,
    fields: FIELDS.filter((field) => !(side === 'head' && losesField(index) && field === 'f3')),
  }));
}

const text = (...rows) => `${rows.flat().filter(Boolean).join('\n')}\n`;

const WRITERS = {
  kcl: (types) =>
    types.map(({ name, parent, fields }) => [
      `p/${name.toLowerCase()}.k`,
      text(
        `schema ${name}:`,
        ['"""', ...fields.map((field) => `${field} : ${DESCRIPTION}`), '"""'].map((row) => `    ${row}`),
        fields.map((field) => `    ${field}?: str`),
        parent && `    parent?: ${parent}`,
      ),
    ]),
  proto: (types) =>
    types.map(({ name, parent, fields }) => [
      `p/${name.toLowerCase()}.proto`,
      text(
        [
          'syntax = "proto3";',
          'package p;',
          parent && `import "p/${parent.toLowerCase()}.proto";`,
          `message ${name} {`,
        ],
        fields.flatMap((field) => [`  // ${DESCRIPTION}`, `  string ${field} = ${field.slice(1)};`]),
        [parent && `  ${parent} parent = 9;`, '}'],
      ),
    ]),
  'json-schema': (types) => {
    const reference = (name) => ({ $ref: `#/definitions/${name}` });
    const definition = ({ parent, fields }) => ({
      type: 'object',
      properties: {
        ...Object.fromEntries(fields.map((field) => [field, { type: 'string', description: DESCRIPTION }])),
        ...(parent && { parent: reference(parent) }),
      },
      additionalProperties: false,
    });
    const schema = {
      $schema: 'http://json-schema.org/draft-07/schema#',
      type: 'object',
      properties: Object.fromEntries(types.map(({ name }) => [name.toLowerCase(), reference(name)])),
      definitions: Object.fromEntries(types.map((type) => [type.name, definition(type)])),
    };
    return [['api.schema.json', JSON.stringify(schema, null, 1)]];
  },
};

function write(directory, files) {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), content);
  }
}

/** Writes `base` and `head` folders for the peers, and a repository with both as commits. */
export function createWorkload(directory, language, count) {
  const paths = Object.fromEntries(
    ['base', 'head', 'repository'].map((name) => [name, join(directory, `${language}-${count}`, name)]),
  );
  const identity = [
    '-c',
    'user.name=bench',
    '-c',
    'user.email=bench@example.invalid',
    '-c',
    'commit.gpgsign=false',
    '-c',
    'gc.auto=0',
  ];
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd: paths.repository });
  mkdirSync(paths.repository, { recursive: true });
  git('init', '--quiet');
  for (const side of ['base', 'head']) {
    const files = WRITERS[language](typesAt(side, count));
    write(paths[side], files);
    write(paths.repository, files);
    git('add', '--all');
    git('commit', '--quiet', '--message', side);
  }
  // A clone holds its objects in a pack.
  git('gc', '--quiet');
  return { ...paths, causes: typesAt('head', count).filter((_, index) => losesField(index)).length };
}
