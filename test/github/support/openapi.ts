// Holds requests to GitHub's own description of its REST API.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';

interface Parameter {
  $ref?: string;
  name: string;
  in: string;
  schema: object;
}

interface Operation {
  operationId: string;
  parameters?: Parameter[];
  requestBody?: { content: Record<string, { schema: object }> };
}

const file = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json');
const description = JSON.parse(readFileSync(file, 'utf8')) as {
  paths: Record<string, Record<string, Operation>>;
  components: { parameters: Record<string, Parameter> };
};

// A literal segment wins over a variable, as in `pulls/comments/1`.
const routes = Object.entries(description.paths)
  .map(([path, methods]) => ({ pattern: new RegExp(`^${path.replace(/\{[^}]+\}/g, '([^/]+)')}$`), path, methods }))
  .sort((a, b) => a.path.split('{').length - b.path.split('{').length);

/** Ajv takes OpenAPI's `nullable` only beside a `type`. The Action sends no nulls, so it can go. */
function dropNullable(node: unknown) {
  if (typeof node !== 'object' || node === null) return;
  Reflect.deleteProperty(node, 'nullable');
  Object.values(node).forEach(dropNullable);
}

const exact = new Ajv({ strict: false, validateFormats: false });
const coercing = new Ajv({ strict: false, validateFormats: false, coerceTypes: true });

/** The operation that a request names, its path variables, and whatever in it the description does not allow. */
export function describeRequest(method: string, path: string, query: URLSearchParams, body: object | undefined) {
  const route = routes.find(({ pattern, methods }) => pattern.test(path) && methods[method.toLowerCase()]);
  if (!route) return { operation: 'unknown', variables: [], faults: [`no operation ${method} ${path}`] };
  const { operationId, parameters = [], requestBody } = route.methods[method.toLowerCase()];
  const declared = parameters.map((item) => description.components.parameters[item.$ref?.split('/')[3] ?? ''] ?? item);
  const faults: string[] = [];
  for (const [name, value] of query) {
    const parameter = declared.find((candidate) => candidate.name === name && candidate.in === 'query');
    if (!parameter || !coercing.validate(parameter.schema, value))
      faults.push(`${operationId}: query ${name}=${value}`);
  }
  const schema = requestBody?.content['application/json'].schema as { properties: object } | undefined;
  dropNullable(schema);
  if (schema && !exact.validate(schema, body)) faults.push(`${operationId}: ${exact.errorsText()}`);
  for (const key of Object.keys(body ?? {})) {
    if (!Object.hasOwn(schema?.properties ?? {}, key)) faults.push(`${operationId}: unknown field ${key}`);
  }
  return { operation: operationId, variables: route.pattern.exec(path)!.slice(1), faults };
}
