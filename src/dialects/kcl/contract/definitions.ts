import type { Definition, Judge, Parameter } from '../../../model/effective.js';
import { includedVia } from '../../../model/origin.js';
import { directoryOf } from '../../../model/paths.js';
import type { Schema } from '../../../model/schema.js';
import { fromJson, type MapValue, type Value } from '../../../model/value.js';
import {
  lookUp,
  rangeOfName,
  throughVariables,
  type Declaration,
  type Namespace,
  type Site,
  type VariableDeclaration,
} from '../binder/names.js';
import { aliasOf, spellsType } from '../binder/variable-types.js';
import { soleWrite } from '../binder/writes.js';
import type { Importers } from '../project/importers.js';
import type { Project } from '../project/project.js';
import type { KclFile, Lambda, Parameter as ParameterNode } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { simpleDefaultOf } from './annotations.js';
import { ConstantFolder } from './constants.js';
import { SchemaBuilder } from './schemas.js';
import { TYPE_NAMES } from './type-names.js';
import { skippedDefinitions } from './unread.js';
import { visibilityIn, type Visibility } from './visibility.js';

// The contract of a package is its public names, translated to the model. Types become constraints (`schemas.ts`).
// A check becomes a constraint where its form is known (`checks.ts`, `predicates.ts`); any other check, and every
// default, is compared by a normal form of its syntax (`normal-form.ts`). Only a witness runs the evaluator.

type Details = Omit<Definition, 'dialect' | 'scope' | 'name' | 'origin'>;

function lambdaOf(declaration: Declaration): { node: Lambda; site: Site } | undefined {
  const write = declaration.kind === 'variable' ? soleWrite(declaration.writes) : undefined;
  return write?.value.kind === 'lambda' ? { node: write.value, site: write.site } : undefined;
}

/** The value of a plain constant, for a package that could not be run. */
function foldedValueOf({ writes }: VariableDeclaration): Value | undefined {
  const write = soleWrite(writes);
  const folder = new ConstantFolder();
  const json = write && folder.fold(write.value, { site: write.site });
  if (!write || json === undefined || json === null) return undefined;
  return fromJson(json, includedVia(rangeOf(write.site.file, write.value), Array.from(folder.uses.values()).flat()));
}

export class DefinitionBuilder {
  private readonly schemas: SchemaBuilder;

  constructor(
    private readonly project: Project,
    private readonly importers: Importers,
    private readonly entries: ReadonlySet<string>,
    withDocumentation: boolean,
  ) {
    this.schemas = new SchemaBuilder(project, withDocumentation);
  }

  /** The definitions in some files of a package. `variables` holds its evaluated variables. */
  async of(namespace: Namespace, sources: readonly KclFile[], variables: MapValue | undefined): Promise<Definition[]> {
    const files = new Set(sources);
    const own = namespace.declarations.filter(({ name, site }) => !isPrivate(name) && files.has(site.file));
    const withVariables = new Set(own.flatMap(({ kind, site }) => (kind === 'variable' ? site.file : [])));
    const isPublic = await visibilityIn(namespace, Array.from(withVariables), this.importers, this.entries);
    const definitions = own.map((declaration): Definition => {
      const { name, site } = declaration;
      const manifest = this.project.modules.owning(directoryOf(site.file.path));
      return {
        dialect: 'kcl',
        scope: directoryOf(site.file.path),
        name,
        origin: rangeOfName(declaration),
        versionFile: manifest?.version && manifest.path,
        ...(declaration.kind === 'variable'
          ? this.ofVariable(declaration, variables, isPublic)
          : this.ofType(declaration)),
      };
    });
    return [...definitions, ...sources.flatMap((file) => skippedDefinitions(namespace, file))];
  }

  private ofType(declaration: Exclude<Declaration, VariableDeclaration>): Details {
    const { name, site } = declaration;
    const schema = this.schemas.nodeOf(declaration);
    const loadJudge = async (): Promise<Judge> => {
      const { loadValidator } = await import('../evaluator/validator.js');
      return (await loadValidator(site.namespace, name)).judge ?? (() => undefined);
    };
    if (declaration.kind === 'alias') return { noun: 'type', schema, loadJudge };
    const { noun } = declaration;
    const parameters = this.parametersOf(declaration.node.parameters, site);
    return {
      noun,
      schema,
      parameters,
      canDeprecate: true,
      loadJudge: noun === 'schema' || noun === 'rule' ? loadJudge : undefined,
    };
  }

  private ofVariable(variable: VariableDeclaration, values: MapValue | undefined, isPublic: Visibility): Details {
    const { name } = variable;
    const binding = throughVariables(lookUp(variable.site, [name]));
    const target = binding.kind === 'declared' ? binding.declaration : variable;
    if (target.kind !== 'variable') return this.ofType(target);
    const alias = spellsType(target) && aliasOf(target);
    if (alias) return { ...this.ofType(alias), incidental: !isPublic(variable, true) };
    const lambda = lambdaOf(target);
    // Generated packages give `regex.match` a short name for their own use.
    const isShorthand = binding.kind === 'external' && !binding.unavailable;
    const incidental = isShorthand || !isPublic(variable, lambda !== undefined);
    if (!lambda) {
      const value = values?.entries.get(name)?.value ?? (incidental ? undefined : foldedValueOf(variable));
      return { noun: 'constant', incidental, value };
    }
    const { node, site } = lambda;
    const schema = node.result && {
      origin: rangeOf(site.file, node.result),
      typeNames: TYPE_NAMES,
      constraints: this.schemas.ofAnnotation(node.result, site),
    };
    return { noun: 'function', incidental, schema, parameters: this.parametersOf(node.parameters, site) };
  }

  private parametersOf(nodes: readonly ParameterNode[], site: Site): Parameter[] {
    return nodes.map(({ name, type, defaultValue }, position) => {
      const origin = rangeOf(site.file, name);

      const schema: Schema = {
        origin,
        typeNames: TYPE_NAMES,
        constraints: this.schemas.ofAnnotation(type, site),
        default: simpleDefaultOf(this.schemas.normaliser, defaultValue, site),
      };
      return { name: name.name, origin, required: !defaultValue, position, schema };
    });
  }
}
