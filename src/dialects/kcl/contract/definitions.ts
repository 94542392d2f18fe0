import type { Definition, Judge, Parameter } from '../../../model/effective.js';
import { directoryOf } from '../../../model/paths.js';
import type { Schema } from '../../../model/schema.js';
import type { MapValue } from '../../../model/value.js';
import {
  lookUpType,
  rangeOfName,
  type Declaration,
  type Namespace,
  type Site,
  type VariableDeclaration,
} from '../binder/names.js';
import { soleWrite } from '../binder/writes.js';
import { withoutExtension } from '../project/file-kinds.js';
import type { Importers } from '../project/importers.js';
import { isProgram } from '../project/outputs.js';
import type { Project } from '../project/project.js';
import type { KclFile, Lambda, Parameter as ParameterNode } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { simpleDefaultOf } from './annotations.js';
import { SchemaBuilder } from './schemas.js';

// The contract of a package is its public names, translated to the model. Types become constraints (`schemas.ts`).
// A check becomes a constraint where its form is known (`checks.ts`, `predicates.ts`); any other check, and every
// default, is compared by a normal form of its syntax (`normal-form.ts`). Only a witness runs the evaluator.

type Details = Omit<Definition, 'dialect' | 'scope' | 'name' | 'origin'>;

/** What tells a library's variables from the output of a program. */
interface FileRole {
  readonly isImported: boolean;
  readonly isProgram: boolean;
  readonly readsOptions: boolean;
  readonly declaresTypes: boolean;
  readonly declaresFunctions: boolean;
}

function isPublicVariable(name: string, isFunction: boolean, role: FileRole): boolean {
  const isConstantName = /^[A-Z][A-Z\d_]+$/.test(name);
  if (role.isImported) return true;
  if (role.isProgram) return !role.readsOptions && role.declaresTypes && (isFunction || isConstantName);
  return role.declaresTypes || role.declaresFunctions || isConstantName;
}

function lambdaOf(declaration: Declaration): { node: Lambda; site: Site } | undefined {
  const write = declaration.kind === 'variable' ? soleWrite(declaration.writes) : undefined;
  return write?.value.kind === 'lambda' ? { node: write.value, site: write.site } : undefined;
}

export class DefinitionBuilder {
  private readonly schemas: SchemaBuilder;

  constructor(
    private readonly project: Project,
    private readonly importers: Importers,
    withDocumentation: boolean,
  ) {
    this.schemas = new SchemaBuilder(project, withDocumentation);
  }

  /** The definitions in some files of a package. `variables` holds its evaluated variables. */
  async of(namespace: Namespace, sources: readonly KclFile[], variables: MapValue | undefined): Promise<Definition[]> {
    const files = new Set(sources.filter(({ error }) => !error));
    const all = namespace.declarations.filter(({ name }) => !isPrivate(name));
    const own = all.filter(({ site }) => files.has(site.file));
    const roles = await this.rolesOf(all, own);
    return own.map((declaration): Definition => {
      const { name, site } = declaration;
      const manifest = this.project.modules.owning(directoryOf(site.file.path));
      return {
        dialect: 'kcl',
        scope: directoryOf(site.file.path),
        name,
        origin: rangeOfName(declaration),
        versionFile: manifest?.version && manifest.path,
        ...(declaration.kind === 'variable'
          ? this.ofVariable(declaration, variables, roles.get(site.file))
          : this.ofType(declaration)),
      };
    });
  }

  private async rolesOf(all: readonly Declaration[], own: readonly Declaration[]): Promise<Map<KclFile, FileRole>> {
    const files = Array.from(new Set(own.flatMap(({ kind, site }) => (kind === 'variable' ? site.file : []))));
    await this.importers.scanImportersOf(files.map(({ path }) => directoryOf(path)));
    const declaresTypes = all.some(({ kind }) => kind !== 'variable');
    const declaresFunctions = all.some(lambdaOf);
    return new Map(
      files.map((file) => {
        const isImported = [directoryOf(file.path), withoutExtension(file.path)].some(
          (place) => this.importers.of(place).size > 0,
        );
        return [
          file,
          {
            isImported,
            isProgram: isProgram(file),
            readsOptions: /\boption\(/.test(file.text),
            declaresTypes,
            declaresFunctions,
          },
        ];
      }),
    );
  }

  private ofType(declaration: Exclude<Declaration, VariableDeclaration>): Details {
    const { name, site } = declaration;
    const schema = this.schemas.nodeOf(declaration);
    const loadJudge = async (): Promise<Judge> => {
      const { loadValidator } = await import('../evaluator/evaluator.js');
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

  private ofVariable(variable: VariableDeclaration, values: MapValue | undefined, role: FileRole | undefined): Details {
    const { name } = variable;
    const binding = lookUpType(variable.site, [name]);
    const target = binding.kind === 'declared' ? binding.declaration : variable;
    if (target.kind !== 'variable') return this.ofType(target);
    const lambda = lambdaOf(target);
    // Generated packages give `regex.match` a short name for their own use.
    const isShorthand = binding.kind === 'external' && !binding.unavailable;
    const incidental = isShorthand || !role || !isPublicVariable(name, lambda !== undefined, role);
    if (!lambda) return { noun: 'constant', incidental, value: values?.entries.get(name)?.value };
    const { node, site } = lambda;
    const schema = node.result && {
      origin: rangeOf(site.file, node.result),
      constraints: this.schemas.ofAnnotation(node.result, site),
    };
    return { noun: 'function', incidental, schema, parameters: this.parametersOf(node.parameters, site) };
  }

  private parametersOf(nodes: readonly ParameterNode[], site: Site): Parameter[] {
    return nodes.map(({ name, type, defaultValue }, position) => {
      const origin = rangeOf(site.file, name);

      const schema: Schema = {
        origin,
        constraints: this.schemas.ofAnnotation(type, site),
        default: simpleDefaultOf(this.schemas.normaliser, defaultValue, site),
      };
      return { name: name.name, origin, required: !defaultValue, position, schema };
    });
  }
}
