import { getOrAdd } from '../../../model/collections.js';
import { DiagnosticError } from '../../../model/diagnostic.js';
import { LIMITS } from '../../../model/limits.js';
import { includedVia, inclusionAt, type Inclusion, type Origin } from '../../../model/origin.js';
import type { Entry, MapValue, Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { computeIn } from '../declarations.js';
import type { Field, Gap, Setting } from '../effective.js';
import { directiveOf, mistypedDirective, type Directive } from '../syntax/directive.js';
import { nameIn } from '../syntax/key.js';
import { hasType } from '../values.js';
import type { FileResolver } from './file-resolver.js';
import { gapOf, namesIn, settingOf, uncommented } from './entries.js';
import { adapterOf, brokenField, readKey, resolveField } from './field.js';
import { definitionOf, describeShape, isScalar } from './inference.js';
import { isStrict } from './language.js';
import { AlreadyReported } from './log.js';
import { cycleText } from './table.js';

/** A directive as written. It is resolved in each object that includes it. */
export interface Statement {
  readonly key: string;
  readonly directive: Directive;
  readonly entry: Entry;
  readonly via: readonly Inclusion[];
  /** An `$else` that follows an `$appliedIf` instead of standing inside it. */
  otherwise?: Entry;
}

/** An object after steps 1 to 4 of Annex D.8. */
export interface Structure {
  readonly fields: Map<string, Field>;
  readonly statements: Statement[];
  readonly removed: Map<string, Origin>;
  inclusions: readonly Inclusion[];
  readonly gaps: Gap[];
  open?: Setting;
  sequence?: Setting;
  isBroken: boolean;
}

/** The fields around a branch, which it may adapt. */
export interface EnclosingFields {
  get(name: string): Field | undefined;
  keys(): Iterable<string>;
}

export class Composer {
  /** The objects that are included somewhere, and whose rules are checked there. */
  readonly templates = new Set<MapValue>();
  private readonly structures = new Map<MapValue, Structure>();
  private readonly including: { readonly name: string; readonly source: MapValue }[] = [];

  constructor(private readonly resolver: FileResolver) {}

  ofObject(source: MapValue): Structure {
    const structure = this.structures.get(source) ?? this.compose(uncommented(source));
    this.structures.set(source, structure);
    return structure;
  }

  /** `around` is given for a branch. */
  compose(entries: readonly (readonly [string, Entry])[], around?: EnclosingFields): Structure {
    const structure: Structure = {
      fields: new Map(),
      statements: [],
      removed: new Map(),
      inclusions: [],
      gaps: [],
      isBroken: false,
    };
    const step = (entry: Entry, work: () => unknown): boolean => {
      const succeeded = this.resolver.log.attempt(() => (work(), true), entry) ?? false;
      structure.isBroken ||= !succeeded;
      return succeeded;
    };
    const members = entries.map(([key, entry]) => ({ key, entry, directive: directiveIn(key, entry) }));
    const [reference, removal] = ['$ref', '$remove'].map(
      (kind) => members.find(({ directive }) => directive?.kind === kind)?.entry,
    );
    if (reference && !step(reference, () => this.include(structure, reference, around)))
      structure.gaps.push(gapOf('$ref', reference));
    const hasUnknownFields = structure.isBroken;
    if (removal && !step(removal, () => this.remove(structure, removal, hasUnknownFields)))
      structure.gaps.push(gapOf('$remove', removal, ['attributes', 'required']));
    const declared = new Set<string>();
    for (const { key, entry, directive } of members) {
      this.resolver.log.spend(1, entry.keyOrigin);
      const isRead = step(entry, () =>
        directive
          ? this.note(structure, { key, entry, directive, via: [] }, around)
          : this.declare(structure, key, entry, { declared, hasUnknownFields, around }),
      );
      if (isRead) continue;
      if (directive || mistypedDirective(key) !== undefined) structure.gaps.push(gapOf(key, entry, []));
      else structure.fields.set(nameIn(key), brokenField(key, entry));
    }
    return structure;
  }

  private include(structure: Structure, { keyOrigin, value }: Entry, around?: EnclosingFields): void {
    const { log } = this.resolver;
    const { name, template, imports } = this.templateOf(value);
    if (around) for (const { directive } of template.statements) this.checkNesting(directive, keyOrigin);
    const step = inclusionAt(
      { ...keyOrigin, endLine: value.origin.endLine, endColumn: value.origin.endColumn },
      'inheritance',
      `&${name}`,
      '$ref',
    );
    const steps = [...imports, step];
    if (template.inclusions.length >= LIMITS.nesting) refuseChain(keyOrigin);
    log.spend(template.fields.size + template.statements.length + template.removed.size, keyOrigin);
    const chains = new Map<readonly Inclusion[], readonly Inclusion[]>();
    const extend = (via: readonly Inclusion[]): readonly Inclusion[] => {
      if (!chains.has(via)) log.spend(via.length / 10, keyOrigin);
      return getOrAdd(chains, via, () => [...via, ...steps]);
    };
    for (const field of template.fields.values()) {
      if (around?.get(field.name))
        log.error(
          keyOrigin,
          `${quote(`&${name}`)} brings ${quote(field.name)} into this branch, but the object already has that field.`,
        );
      structure.fields.set(field.name, { ...field, via: extend(field.via) });
    }
    for (const statement of template.statements)
      if (statement.directive.kind !== 'virtual')
        structure.statements.push({ ...statement, via: extend(statement.via) });
    for (const [field, origin] of template.removed) structure.removed.set(field, includedVia(origin, steps));
    structure.inclusions = [...template.inclusions, ...steps];
    for (const setting of around ? [] : (['open', 'sequence'] as const)) {
      const written = template[setting];
      if (written) structure[setting] = { ...written, origin: includedVia(written.origin, steps) };
    }
    log.spend(template.gaps.length, keyOrigin);
    for (const gap of template.gaps) structure.gaps.push(gap);
    structure.isBroken = template.isBroken;
  }

  private templateOf(reference: Value): { name: string; template: Structure; imports: readonly Inclusion[] } {
    const { origin } = reference;
    const problem = '`$ref` must be a single reference such as `"&Name"`.';
    if (reference.kind === 'list')
      refuse(origin, `${problem} An object includes exactly one template: Okyline 1.6 dropped the list form of 1.4.`);
    const { name, type, via: imports = [] } = definitionOf(this.resolver, reference, problem);
    if (type.shape.kind !== 'object') {
      const actual =
        type.shape.kind === 'variants' && !isScalar(type.shape) ? 'a choice of objects' : describeShape(type.shape);
      refuse(origin, `An object-level \`$ref\` needs an object, but ${quote(`&${name}`)} is ${actual}.`, name);
    }
    if (type.blocks.values) {
      const check = quote(type.blocks.values.text);
      this.resolver.log.suspect(
        origin,
        `This includes the fields of ${quote(`&${name}`)}, but not the ${check} on its name.`,
      );
    }
    const { source } = type.shape;
    const first = this.including.find((open) => open.source === source);
    if (first) {
      const cycle = cycleText(
        this.including.map((open) => open.name),
        first.name,
      );
      refuse(origin, `Templates include each other in a cycle: ${cycle}.`, name);
    }
    const { depths } = this.resolver.log;
    if (depths.templates >= LIMITS.nesting) refuseChain(origin);
    const { composer } = this.resolver.ownerOf(source.origin);
    composer.templates.add(source);
    this.including.push({ name, source });
    depths.templates++;
    const template = composer.ofObject(source);
    depths.templates--;
    this.including.pop();
    return { name, template, imports };
  }

  private checkNesting(directive: Directive, origin: Origin): void {
    const isStructure = directive.kind === 'conditional' && directive.action === '$applied';
    if (isStructure && isStrict(this.resolver.metadata.language))
      refuse(
        origin,
        `Okyline 1.7 allows no ${quote(directive.word)} directly inside a branch. Join the two conditions in a \`$field\`.`,
      );
  }

  private remove(structure: Structure, { keyOrigin, value }: Entry, hasUnknownFields: boolean): void {
    const { log } = this.resolver;
    const { fields, statements, inclusions } = structure;
    if (hasUnknownFields && inclusions.length === 0) throw new AlreadyReported();
    const template = templateName(structure) ?? refuse(keyOrigin, '`$remove` needs a `$ref` in the same object.');
    const names = namesIn('$remove', value);
    const state =
      statements[0]?.key.trim() ?? [...fields.values()].map(({ type }) => computeIn(type)?.text).find(Boolean);
    structure.isBroken ||= names.some(({ name }) => state !== undefined || !fields.has(name));
    if (state !== undefined && names.length > 0)
      log.error(
        keyOrigin,
        `\`$remove\` cannot be used with ${template}, which holds conditional rules or computes (${quote(state)}).`,
      );
    const included = new Map(fields);
    for (const { name, origin } of names) {
      const field = included.get(name);
      if (field) {
        log.links.push({ from: origin, to: [field.type.origin] });
        fields.delete(name);
        structure.removed.set(
          name,
          includedVia(origin, [inclusionAt(keyOrigin, 'context', '$remove'), ...inclusions.slice(-1)]),
        );
      } else if (!hasUnknownFields) {
        const message = `\`$remove\` names ${quote(name)}, but ${template} has no such field.${log.hint(name, included)}`;
        log.report({ kind: 'error', message, origin, subject: name });
      }
    }
  }

  private note(structure: Structure, statement: Statement, around?: EnclosingFields): void {
    const { key, entry, directive } = statement;
    const { keyOrigin } = entry;
    const name = quote(key.trim());
    const last = structure.statements.at(-1);
    if (around) this.checkNesting(directive, keyOrigin);
    if (around && ['virtual', '$additionalProperties', '$sequence'].includes(directive.kind))
      refuse(keyOrigin, `${name} belongs to the object itself, not to one of its branches.`);
    switch (directive.kind) {
      case '$ref':
      case '$remove':
        return;
      case '$additionalProperties':
        structure.open = settingOf(key, entry);
        return;
      case '$sequence':
        structure.sequence = settingOf(key, entry);
        return;
      case '$keep':
        return refuse(
          keyOrigin,
          '`$keep` is not supported: Okyline 1.6 dropped it, as an object includes exactly one template.',
        );
      case 'root-only':
        return refuse(keyOrigin, `${name} belongs at the root of the file.`);
      case '$notExist':
        return refuse(keyOrigin, '`$notExist` belongs inside the switch form of `$appliedIf`.');
      case '$else':
        if (last?.via.length !== 0 || !last.key.includes('$applied'))
          refuse(keyOrigin, '`$else` belongs inside an `$appliedIf`.');
        last.otherwise = entry;
        return;
      default:
        structure.statements.push(statement);
    }
  }

  private declare(
    structure: Structure,
    text: string,
    entry: Entry,
    { declared, hasUnknownFields, around }: DeclarationState,
  ): void {
    const { log } = this.resolver;
    const origin = entry.keyOrigin;
    const meant = mistypedDirective(text);
    if (meant !== undefined)
      refuse(
        origin,
        `${quote(text)} is no directive. Did you mean ${quote(meant)}? To declare a field of that name, end it with \`|\`.`,
      );
    const key = readKey(this.resolver, text, origin);
    const { name } = key;
    if (declared.has(name)) refuse(origin, `The field ${quote(name)} is declared twice.`, name);
    declared.add(name);
    const adapter = adapterOf(key);
    const base = structure.fields.get(name) ?? around?.get(name);
    if (base && !adapter) {
      const source = structure.fields.has(name)
        ? `that ${templateName(structure)} brings`
        : 'of the object around this branch';
      const message = `${quote(name)} collides with the field ${source}. Adapt it with \`$override\` or \`$amend\`.`;
      throw new DiagnosticError({ kind: 'error', message, origin, subject: name, suspects: [base.type.origin] });
    }
    if (adapter && !base) {
      if (hasUnknownFields) throw new AlreadyReported();
      const hint = log.hint(name, structure.fields, around);
      refuse(
        origin,
        `${quote(adapter)} targets ${quote(name)}, but ${whyMissing(structure, name, around)}.${hint}`,
        name,
      );
    }
    if (base) log.links.push({ from: origin, to: [base.type.origin] });
    structure.removed.delete(name);
    structure.fields.set(name, resolveField(this.resolver, text, key, entry, base));
  }
}

interface DeclarationState {
  readonly declared: Set<string>;
  /** The template could not be read, so its fields are unknown. */
  readonly hasUnknownFields: boolean;
  readonly around?: EnclosingFields;
}

/** `$sequence` is also a plausible name for a field, so it is a directive only with a boolean. */
function directiveIn(key: string, { value }: Entry): Directive | undefined {
  const directive = directiveOf(key);
  return directive?.kind === '$sequence' && !hasType(value, 'Boolean') ? undefined : directive;
}

function refuseChain(origin: Origin): never {
  refuse(origin, `Over ${LIMITS.nesting} templates include each other in a row, which is the limit.`);
}

function templateName({ inclusions }: Structure): string | undefined {
  const name = inclusions.at(-1)?.name;
  return name && quote(name);
}

function whyMissing(structure: Structure, name: string, around?: EnclosingFields): string {
  if (structure.removed.has(name)) return '`$remove` took that field away';
  if (around) return 'the object around this branch has no such field';
  const template = templateName(structure);
  return template === undefined ? 'this object includes no template' : `${template} has no such field`;
}
