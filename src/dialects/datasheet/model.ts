import { uniqueBy } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Config, Definition, EffectiveModel, Parameter } from '../../model/effective.js';
import { includedVia, inclusionAt, type Origin } from '../../model/origin.js';
import { mapValue } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { withConventions } from './conventions.js';
import type { Module, Template } from './module.js';
import { identityOf, isBlocking, type Resolver } from './resolver.js';
import { BROKEN, type Found } from './scope.js';
import type { Name } from './sections.js';

export function modelOf(modules: readonly Module[], resolver: Resolver): EffectiveModel {
  const involved = new Set(modules.flatMap((module) => [module, ...resolver.resolve(module).dependencies]));
  return {
    definitions: modules.flatMap((module) => exportsOf(module, resolver)),
    configs: modules.filter((module) => isSpec(module, resolver)).map((module) => configOf(module, resolver)),
    versions: [],
    diagnostics: uniqueBy(
      modules.flatMap((module) => diagnosticsOf(module, resolver)),
      identityOf,
    ),
    unreadable: modules.filter(({ isReadable }) => !isReadable).map(({ file }) => file),
    links: [
      ...[...involved].flatMap((module) => resolver.check(module).links),
      ...modules.flatMap((module) => resolver.resolve(module).links),
    ],
  };
}

/** The private definitions that none of these files extends. They must include all users. */
export function unusedDefinitions(modules: readonly Module[], resolver: Resolver): Diagnostic[] {
  const used = new Set<Template>();
  const inDoubt = new Set<Module>();
  for (const module of modules) {
    const resolved = resolver.resolve(module);
    for (const template of resolved.used) used.add(template);
    for (const { text } of module.exports?.definitions ?? [])
      for (const { target } of resolver.scopes.of(module).templatesNamed(text)) used.add(target);
    if (resolved.diagnostics.some(isBlocking)) for (const part of [module, ...resolved.dependencies]) inDoubt.add(part);
  }
  return modules
    .filter((module) => !inDoubt.has(module))
    .flatMap((module) => [...module.templates.values()].filter((template) => !used.has(template)))
    .map(({ name, origin }) => ({
      kind: 'unused-definition',
      message: `The definition ${quote(name)} is neither exported nor extended.`,
      origin,
      subject: name,
    }));
}

function isSpec(module: Module, { scopes }: Resolver): boolean {
  return module.isReadable ? module.body.entries.size > 0 : !scopes.project.namespaceOf(module);
}

/** A fault in another file is charged to a spec that it stops, and to a package only if the package's own definition causes it. */
function diagnosticsOf(module: Module, resolver: Resolver): Diagnostic[] {
  const { file } = module;
  return resolver.resolve(module).diagnostics.map((diagnostic) => {
    const { origin } = diagnostic;
    const isOwner = isSpec(module, resolver) || origin.via?.at(-1)?.file === file;
    return isOwner && origin.file !== file ? { ...diagnostic, owner: file } : diagnostic;
  });
}

function configOf(module: Module, resolver: Resolver): Config {
  const { file, templateRanges } = module;
  const { document, partialDocument, dependencies } = resolver.resolve(module);
  const registry = resolver.scopes.project.registries.governing(file);
  const files = [...(registry ? [registry.file] : []), ...dependencies.map((dependency) => dependency.file)];
  return {
    dialect: 'datasheet',
    file,
    value: document && withConventions(document),
    partialValue: module.isReadable && partialDocument ? withConventions(partialDocument) : undefined,
    templateRanges,
    dependencies: files,
  };
}

/** What a package's index or a file on its own exports. A package's other files export only to the package. */
function exportsOf(module: Module, resolver: Resolver): Definition[] {
  const index = resolver.scopes.project.namespaceOf(module)?.package.index ?? module.file;
  if (index !== module.file || !module.exports) return [];
  const scope = resolver.scopes.of(module);
  const common = { dialect: 'datasheet', scope: module.file } as const;
  const once = (names: readonly Name[]): Name[] => uniqueBy(names, ({ text }) => text);
  // A name that is re-exported from another package has its line in `exports` as its origin.
  const originOf = (found: Found<unknown>, declared: Origin, listing: Name): Origin =>
    scope.members().includes(found.scope.module)
      ? includedVia(declared, [...found.hops, inclusionAt(listing.origin, 'import', listing.text, 'exports')])
      : listing.origin;

  // An exported name that is not found may be declared in a file that could not be read.
  const isInDoubt = [module, ...resolver.resolve(module).dependencies].some(
    (part) => !part.isReadable || resolver.scopes.of(part).imports.some((source) => !source.module),
  );
  const templates = once(module.exports.definitions).flatMap((name): Definition[] => {
    const [found] = scope.templatesNamed(name.text);
    if (!found) return isInDoubt ? [{ ...common, name: name.text, noun: 'template', origin: name.origin }] : [];
    const open = resolver.resolve(found.scope.module).templates.get(found.target);
    const origin = originOf(found, found.target.origin, name);
    const parameters = open && parametersOf(found, open.placeholders);
    return [
      {
        ...common,
        name: name.text,
        noun: 'template',
        origin,
        value: open && withConventions(open.value),
        parameters,
        isIncomplete: open?.isIncomplete,
      },
    ];
  });
  const taken = new Set(templates.map(({ name }) => name));
  const variables = once(module.exports.variables).flatMap((name): Definition[] => {
    const found = scope.variable(name.text);
    if (!found) return [];
    const variable = { ...common, name: taken.has(name.text) ? `$${name.text}` : name.text, noun: 'variable' };
    if (found === BROKEN) return [{ ...variable, origin: name.origin }];
    const value = resolver.resolve(found.scope.module).variables.get(name.text);
    const origin = originOf(found, found.target.keyOrigin, name);
    const imported = value && mapValue(value, (part) => ({ ...part, origin: includedVia(part.origin, found.hops) }));
    return [{ ...variable, origin, value: imported && withConventions(imported) }];
  });
  return [...templates, ...variables];
}

/** Its `$params`, and the placeholders that it uses without declaring them. */
function parametersOf({ target, scope }: Found<Template>, placeholders: ReadonlyMap<string, Origin>): Parameter[] {
  const declared = target.parameters.map(({ text, origin }) => ({
    name: text,
    origin,
    required: !scope.variable(text),
  }));
  const implied = Array.from(placeholders, ([name, origin]) => ({ name, origin, required: true }));
  return uniqueBy([...declared, ...implied], ({ name }) => name);
}
