import { getOrAdd } from '../../../model/collections.js';
import { LIMITS } from '../../../model/limits.js';
import type { Host, ImportTarget, Package } from '../evaluator/host.js';
import type {
  ImportStatement,
  KclFile,
  Name,
  NamedType,
  Statement,
  Target,
  TypeAlias,
  TypeNode,
} from '../syntax/ast.js';
import { SchemaInfo } from './schema-info.js';
import { ANY, BOOL, FLOAT, INT, NONE, numberType, STR, unionOf, type Type } from './types.js';

export interface Import {
  readonly statement: ImportStatement;
  readonly target: ImportTarget;
}

interface Alias {
  readonly node: TypeAlias;
  readonly file: KclFile;
  type?: Type;
}

const BASIC_TYPES = { any: ANY, bool: BOOL, int: INT, float: FLOAT, str: STR, None: NONE };
const symbolsByHost = new WeakMap<Host, WeakMap<Package, PackageSymbols>>();

export function symbolsOf(host: Host, source: Package): PackageSymbols {
  const known = getOrAdd(symbolsByHost, host, () => new WeakMap<Package, PackageSymbols>());
  return getOrAdd(known, source, () => new PackageSymbols(host, source));
}

function rootOf(target: Target): Name {
  let root = target;
  while (root.kind !== 'name') root = root.object as Target;
  return root;
}

/** The names that a statement itself sets. */
export function namesSetBy(statement: Statement): readonly Name[] {
  if (statement.kind === 'attribute' || statement.kind === 'unify') return [statement.name];
  if (statement.kind === 'augment') return [rootOf(statement.target)];
  return statement.kind === 'assign' ? statement.targets.map(rootOf) : [];
}

/** Visits statements, and those under `if`, but not those of lambdas and schemas. */
export function forEachStatement(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    if (statement.kind === 'if') for (const { body } of statement.branches) forEachStatement(body, visit);
    else visit(statement);
  }
}

/** What a package declares, for the type checker and the evaluator alike. */
export class PackageSymbols {
  readonly schemas = new Map<string, SchemaInfo>();
  readonly variables = new Set<string>();
  /** A file did not parse, so it may declare more. */
  readonly isIncomplete: boolean;
  private readonly aliases = new Map<string, Alias>();
  private readonly imports = new Map<KclFile, Map<string, Import>>();
  private readonly types = new Map<TypeNode, Type>();

  constructor(
    readonly host: Host,
    readonly source: Package,
  ) {
    this.isIncomplete = source.files.some((file) => file.error);
    for (const file of source.files) {
      forEachStatement(file.statements, (node) => {
        if (node.kind === 'schema') this.schemas.set(node.name.name, new SchemaInfo(node, file, this));
        else if (node.kind === 'alias') this.aliases.set(node.name.name, { node, file });
        else if (node.kind !== 'augment') for (const { name } of namesSetBy(node)) this.variables.add(name);
      });
    }
  }

  declares(name: string): boolean {
    return this.variables.has(name) || this.schemas.has(name) || this.aliases.has(name);
  }

  importIn(file: KclFile, name: string): Import | undefined {
    const bind = (statement: ImportStatement): [string, Import] => [
      statement.name,
      { statement, target: this.host.resolveImport(file, statement) },
    ];
    return getOrAdd(this.imports, file, () => new Map(file.imports.map(bind))).get(name);
  }

  /** The files of a program see each other's imports. */
  importNear(file: KclFile, name: string): Import | undefined {
    const own = this.importIn(file, name);
    const other = own ? undefined : this.source.files.find((each) => this.importIn(each, name));
    return other ? this.importIn(other, name) : own;
  }

  /** The type that a schema or an alias of this package stands for. */
  typeNamed(name: string, depth = 0): Type | undefined {
    const alias = this.aliases.get(name);
    if (!alias) return this.schemas.get(name)?.instanceType;
    if (!alias.type) {
      // An alias that leads back to itself is reported with the declarations.
      alias.type = ANY;
      alias.type = this.resolve(alias.node.type, alias.file, depth + 1);
    }
    return alias.type;
  }

  /** A name that cannot be resolved gives `any`. */
  typeOf(node: TypeNode | undefined, file: KclFile): Type {
    if (!node) return ANY;
    return node.kind === 'basic'
      ? BASIC_TYPES[node.name]
      : getOrAdd(this.types, node, () => this.resolve(node, file, 0));
  }

  schemaOf(node: NamedType, file: KclFile): SchemaInfo | undefined {
    const type = this.typeOf(node, file);
    return type.kind === 'instance' ? type.schema : undefined;
  }

  private resolve(node: TypeNode | undefined, file: KclFile, depth: number): Type {
    if (!node) return ANY;
    if (depth > 4 * LIMITS.nesting) return { kind: 'any', unavailable: 'Its type aliases nest too deeply.' };
    const inner = (part: TypeNode | undefined): Type => this.resolve(part, file, depth + 1);
    switch (node.kind) {
      case 'basic':
        return BASIC_TYPES[node.name];
      case 'literal':
        if (node.literal.kind === 'number') return numberType(node.literal);
        if (node.literal.kind === 'string') return { kind: 'str', literal: node.literal.value };
        return { kind: 'bool', literal: node.literal.value ? 'True' : 'False' };
      case 'list':
        return { kind: 'list', item: inner(node.item) };
      case 'dict':
        return { kind: 'dict', key: inner(node.key), value: inner(node.value) };
      case 'union':
        return unionOf(node.members.map(inner));
      case 'function':
        return { kind: 'function', result: inner(node.result) };
      case 'named':
        return this.resolveName(node, file, depth) ?? ANY;
    }
  }

  private resolveName({ path }: NamedType, file: KclFile, depth: number): Type | undefined {
    const [first = '', second] = path;
    if (second === undefined) return this.typeNamed(first, depth);
    const target = this.importNear(file, first)?.target;
    if (target?.kind === 'package') return symbolsOf(this.host, target.package).typeNamed(second, depth);
    if (target?.kind === 'unavailable') return { kind: 'any', unavailable: target.message };
    return target?.kind === 'standard' && second === 'NumberMultiplier' ? { kind: 'unit' } : undefined;
  }
}
