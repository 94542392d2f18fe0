import type { Definition, Judge, Parameter } from '../../../model/effective.js';

import { directoryOf } from '../../../model/paths.js';
import type { Schema } from '../../../model/schema.js';
import type { MapValue } from '../../../model/value.js';
import type { Declarations } from '../binder/declarations.js';
import { isPrivate, rangeOfName, type Declaration, type Site, type VariableDeclaration } from '../binder/names.js';
import { nounOf } from '../binder/schema-faults.js';
import { soleWrite } from '../binder/writes.js';
import { isProgram } from '../programs/outputs.js';
import type { Unit } from '../programs/units.js';
import { withoutExtension } from '../project/file-kinds.js';
import type { Importers } from '../project/importers.js';
import type { KclFile, Lambda, Parameter as ParameterNode } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { simpleDefaultOf } from './annotations.js';
import { SchemaBuilder } from './schemas.js';

type Details = Omit<Definition, 'dialect' | 'scope' | 'name' | 'origin'>;

/** What tells a library's variables from the output of a program. */
interface Audience {
  readonly isImported: boolean;
  readonly isProgram: boolean;
  readonly readsOptions: boolean;
  readonly declaresTypes: boolean;
  readonly declaresFunctions: boolean;
}

function isOffered(name: string, isFunction: boolean, audience: Audience): boolean {
  const isConstantName = /^[A-Z][A-Z\d_]+$/.test(name);
  if (audience.isImported) return true;
  if (audience.isProgram) return !audience.readsOptions && audience.declaresTypes && (isFunction || isConstantName);
  return audience.declaresTypes || audience.declaresFunctions || isConstantName;
}

function lambdaOf(declaration: Declaration): { node: Lambda; site: Site } | undefined {
  const write = declaration.kind === 'variable' ? soleWrite(declaration.writes) : undefined;
  return write?.value.kind === 'lambda' ? { node: write.value, site: write.site } : undefined;
}

/** The public names of units. */
export class DefinitionBuilder {
  private readonly schemas: SchemaBuilder;

  constructor(
    private readonly declarations: Declarations,
    private readonly importers: Importers,
    withDocumentation: boolean,
  ) {
    this.schemas = new SchemaBuilder(declarations, withDocumentation);
  }

  /** `variables` are the unit's evaluated ones. */
  async of(unit: Unit, variables: MapValue | undefined): Promise<Definition[]> {
    const { names, project } = this.declarations;
    const files = new Set(unit.files.filter(({ error }) => !error));
    const all = names.of(unit.package).declarations.filter(({ name }) => !isPrivate(name.name));
    const own = all.filter(({ site }) => files.has(site.file));
    const audiences = await this.audiencesOf(all, own);
    return own.map((declaration): Definition => {
      const { name, site } = declaration;
      const manifest = project.modules.owning(directoryOf(site.file.path));
      return {
        dialect: 'kcl',
        scope: directoryOf(site.file.path),
        name: name.name,
        origin: rangeOfName(declaration),
        versionFile: manifest?.version && manifest.path,
        ...(declaration.kind === 'variable'
          ? this.ofVariable(declaration, variables, audiences.get(site.file))
          : this.ofType(declaration)),
      };
    });
  }

  private async audiencesOf(all: readonly Declaration[], own: readonly Declaration[]): Promise<Map<KclFile, Audience>> {
    const files = Array.from(new Set(own.flatMap(({ kind, site }) => (kind === 'variable' ? site.file : []))));
    await this.importers.cover(files.map(({ path }) => directoryOf(path)));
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
      return (await loadValidator(this.declarations.project, site.package, name.name)).judge ?? (() => undefined);
    };
    if (declaration.kind === 'alias') return { noun: 'type', schema, loadJudge };
    const noun = nounOf(declaration);
    const parameters = this.parametersOf(declaration.node.parameters, site);
    return {
      noun,
      schema,
      parameters,
      canDeprecate: true,
      loadJudge: noun === 'schema' || noun === 'rule' ? loadJudge : undefined,
    };
  }

  private ofVariable(
    variable: VariableDeclaration,
    values: MapValue | undefined,
    audience: Audience | undefined,
  ): Details {
    const { name } = variable.name;
    const meaning = this.declarations.types.lookUp(variable.site, [name]);
    const target = meaning.kind === 'declared' ? meaning.declaration : variable;
    if (target.kind !== 'variable') return this.ofType(target);
    const lambda = lambdaOf(target);
    // Generated packages give `regex.match` a short name for their own use.
    const isShorthand = meaning.kind === 'external' && meaning.isStandard;
    const incidental = isShorthand || !audience || !isOffered(name, lambda !== undefined, audience);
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
