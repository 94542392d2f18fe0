import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { LIMITS } from '../../model/limits.js';
import { quote } from '../../model/wording.js';
import type { Module } from './module.js';
import type { ResolvedImport } from './project.js';
import { ambiguity, BROKEN, type Kind, type Lookup, type Scope, type Scopes } from './scope.js';
import type { Name } from './sections.js';

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  readonly links: readonly Link[];
}

type FaultOrLink = Diagnostic | Link | undefined;

/** The faults that stop a file and all that import it, and the links of the imports and exports that resolve. */
export function checkHeader(module: Module, scopes: Scopes): Checked {
  const scope = scopes.of(module);
  const wiring = scopes.project.wiringOf(module);
  const results = [
    ...scope.imports.flatMap((source) => checkImport(source, scope, scopes)),
    ...Array.from(scope.exported.variables.values(), (name) => checkExportedVariable(name, scope)),
    ...Array.from(scope.exported.definitions.values(), (name) => checkExportedTemplate(name, scope)),
    ...clashesIn(scope),
  ].filter((result) => result !== undefined);
  return {
    diagnostics: [...module.diagnostics, ...wiring.diagnostics, ...results.filter((result) => 'kind' in result)],
    links: [...wiring.links, ...results.filter((result) => 'to' in result)],
  };
}

function linkTo(name: Name, found: Lookup<unknown>): Link | undefined {
  return found && found !== BROKEN ? { from: name.origin, to: found.needs } : undefined;
}

function faultAt({ text, origin }: Name, code: string, message: string): Diagnostic {
  return { ...errorAt(origin, message, code), subject: text };
}

function checkImport(source: ResolvedImport, scope: Scope, scopes: Scopes): FaultOrLink[] {
  if (!source.module) return [];
  const { exported } = scopes.of(source.module);
  const notExported = (kind: Kind, name: Name, code: string): Diagnostic => {
    const suggestion = scopes.suggest(name.text, () => [...exported[kind].keys()]);
    const noun = kind === 'variables' ? 'variable' : 'definition';
    const message = `${quote(source.from.text)} does not export the ${noun} ${quote(name.text)}.${suggestion}`;
    return faultAt(name, code, message);
  };
  return [
    ...source.variables.map((name) =>
      exported.variables.has(name.text)
        ? linkTo(name, scope.importVariable(source, name))
        : notExported('variables', name, 'E536'),
    ),
    ...source.definitions.map((name) => {
      const [found] = scope.importTemplate(source, name.text);
      return found || exported.definitions.has(name.text)
        ? linkTo(name, found)
        : notExported('definitions', name, 'E501');
    }),
  ];
}

function checkExportedVariable(name: Name, scope: Scope): FaultOrLink {
  const found = scope.variable(name.text);
  const opening = `The exported variable ${quote(name.text)} is`;
  if (!found)
    return faultAt(name, 'E535', `${opening} neither declared nor imported.${scope.hintAtVariable(name.text)}`);
  if (scope.isEndless(name.text))
    return faultAt(name, 'E535', `${opening} imported in a circle, or through more than ${LIMITS.nesting} files.`);
  return linkTo(name, found);
}

function checkExportedTemplate(name: Name, scope: Scope): FaultOrLink {
  const found = scope.templatesNamed(name.text);
  if (found.length > 1) return ambiguity(name.text, name.origin, found);
  const isInDoubt = scope.imports.some(({ module }) => !module) || scope.members().some((part) => !part.isReadable);
  if (found[0] || isInDoubt) return linkTo(name, found[0]);
  return faultAt(name, 'E512', `The exported definition ${quote(name.text)} is neither declared nor imported.`);
}

/** The definitions that an earlier file of the package declares too. */
function clashesIn(scope: Scope): Diagnostic[] {
  const members = scope.members();
  const earlier = members.slice(0, members.indexOf(scope.module));
  return [...scope.module.templates.values()].flatMap(({ name: text, origin }) => {
    const twin = earlier.find(({ templates }) => templates.has(text))?.templates.get(text)?.origin;
    if (!twin) return [];
    const message = `The definition ${quote(text)} is also declared in ${quote(twin.file)}, in the same package.`;
    return { ...faultAt({ text, origin }, 'E509', message), suspects: [twin] };
  });
}
