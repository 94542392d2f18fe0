import { uniqueBy } from '../../../model/collections.js';
import { includedVia, inclusionAt, type Inclusion, type Origin } from '../../../model/origin.js';
import type { Entry, MapValue, Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { declarationsOf } from '../declarations.js';
import type {
  Allowed,
  Body,
  Branch,
  Condition,
  Gap,
  Match,
  PresenceRule,
  Rule,
  Section,
  Subject,
  Virtual,
} from '../effective.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { parseCase, parseTrigger, type ConditionalHead, type Group } from '../syntax/directive.js';
import { pathTo } from '../syntax/path.js';
import { mayOverlap } from '../values.js';
import type { FileResolver } from './file-resolver.js';
import { extentOf, gapOf, namesIn, uncommented } from './entries.js';
import { AlreadyReported } from './log.js';
import { pathIn, type Mention } from './names.js';
import type { EnclosingFields, Statement, Structure } from './structure.js';
import { resolveVirtuals, virtualNames } from './virtuals.js';

type Entries = readonly (readonly [string, Entry])[];

/** A branch takes about as much work as this many fields. */
const BRANCH_COST = 10;

const DIRECTIVE_KINDS: Gap['hides'] = ['conditional', 'not', 'union', 'opaque', 'unevaluated'];

const not = (condition: Condition): Condition => ({ kind: 'not', condition });

function unless(condition: Condition, subject: Subject, excluded: readonly Allowed[]): Condition {
  if (excluded.length === 0) return condition;
  return { kind: 'all', conditions: [condition, not({ kind: 'matches', subject, alternatives: excluded })] };
}

/** Resolves the directives of one object, once its fields are known (Annex D.9). */
export class RuleReader {
  readonly mentions: Mention[] = [];
  private readonly virtuals: ReadonlyMap<string, Virtual>;
  private readonly virtualNames: ReadonlySet<string>;
  /** The directives whose branches are being read. */
  private readonly entered: Entry[] = [];
  private readonly gaps: Gap[];
  private isBroken: boolean;

  constructor(
    private readonly resolver: FileResolver,
    private readonly structure: Structure,
  ) {
    this.gaps = [...structure.gaps];
    this.virtualNames = virtualNames(structure.statements);
    this.virtuals = resolveVirtuals(resolver, structure.statements);
    this.isBroken = structure.isBroken || this.virtuals.size < this.virtualNames.size;
  }

  body(): Body {
    const { fields, statements, open, sequence, removed, inclusions } = this.structure;
    const rules = this.rules(statements, fields, []);
    const body = {
      fields,
      rules,
      virtuals: [...this.virtuals.values()],
      open,
      sequence,
      defaults: this.resolver.metadata.defaults,
      gaps: this.gaps,
      faultyRules: new Set<Value>(),
      removed,
      inclusions,
      isBroken: this.isBroken,
    };
    for (const { name, origin } of body.virtuals) {
      if (declarationsOf(body).has(name))
        this.resolver.log.error(
          origin,
          `The virtual field ${quote(name)} has the name of a real field of this object.`,
        );
    }
    return body;
  }

  /** If the work fails, the directive or case that is written at `lost` leaves a gap. */
  private attempt<T>(work: () => T, lost?: Pick<Statement, 'key' | 'entry'>): T[] {
    const result = this.resolver.log.attempt(work, lost?.entry);
    this.isBroken ||= result === undefined;
    if (result === undefined && lost) {
      // A directive's own error marks its lines as unread. Hiding kinds would also hide edits to the other directives.
      const hides = this.resolver.log.hasErrorOn(lost.entry.keyOrigin) ? [] : DIRECTIVE_KINDS;
      this.gaps.push(gapOf(lost.key, lost.entry, hides));
    }
    return result === undefined ? [] : [result];
  }

  private rules(statements: readonly Statement[], scope: EnclosingFields, via: readonly Inclusion[]): Rule[] {
    return statements.flatMap((written): Rule[] => {
      const statement = via.length === 0 ? written : { ...written, via: [...written.via, ...via] };
      const { directive } = statement;
      this.resolver.log.spend(1 + via.length / 10, statement.entry.keyOrigin);
      if (directive.kind === 'group')
        return this.attempt(() => this.presence(statement, directive.group, scope), statement);
      return directive.kind === 'conditional'
        ? this.attempt(() => this.conditional(statement, directive, scope), statement)
        : [];
    });
  }

  private presence(
    { key, entry, via }: Statement,
    group: Group,
    scope: EnclosingFields,
    head?: ConditionalHead,
  ): PresenceRule {
    const word = head?.word ?? group;
    const names = namesIn(word, entry.value);
    const fewest = group === '$required' || group === '$forbidden' ? 1 : 2;
    if (!head && new Set(names.map(({ name }) => name)).size < fewest)
      refuse(entry.value.origin, `${quote(word)} must name at least ${fewest === 1 ? 'one field' : 'two fields'}.`);
    this.resolver.log.spend(names.length, entry.keyOrigin);
    const targets = names.map(({ name, origin }) => {
      const path = pathIn(name, origin, (field) => scope.get(field) !== undefined);
      this.mentions.push({
        path,
        origin: includedVia(origin, via),
        word,
        role: head ? 'target' : 'member',
        rule: { key, entry },
      });
      return { path, origin: includedVia(origin, via) };
    });
    const distinct = uniqueBy(targets, ({ path }) => JSON.stringify(path));
    return {
      kind: 'presence',
      key,
      origin: includedVia(entry.keyOrigin, via),
      source: entry.value,
      group,
      targets: distinct,
    };
  }

  private conditional(statement: Statement, head: ConditionalHead, scope: EnclosingFields): Rule {
    const { key, entry, via } = statement;
    const origin = includedVia(entry.keyOrigin, via);
    const { path, test } = parseTrigger(key, head, entry.keyOrigin);
    const isSwitch = !test && !head.testsExistence;
    if (isSwitch && head.word !== '$appliedIf')
      refuse(
        origin,
        `${quote(key)} lacks its values, as in ${quote(`${path}('A')`)}. For presence, use ${quote(`${head.word}Exist`)}.`,
      );
    const { catalog } = this.resolver.ownerOf(origin);
    const [subject] = this.attempt(() => this.subject(path, head, origin, scope));
    const [alternatives] = this.attempt(() => catalog.expand(test?.alternatives ?? [], origin));
    // A faulty trigger must not hide the faults of what it guards.
    const trigger = { subject: subject ?? { path: pathTo(path) }, alternatives: test && (alternatives ?? []) };
    const rule: Rule = isSwitch
      ? { kind: 'applied', key, origin, branches: this.cases(statement, trigger.subject, scope) }
      : this.guarded(statement, head, trigger, scope);
    if (subject && alternatives) return rule;
    if (statement.otherwise) this.resolver.log.skip(extentOf(statement.otherwise));
    throw new AlreadyReported();
  }

  private guarded(
    statement: Statement,
    head: ConditionalHead,
    { subject, alternatives }: { readonly subject: Subject; readonly alternatives?: readonly Allowed[] },
    scope: EnclosingFields,
  ): Rule {
    const { key } = statement;
    const origin = includedVia(statement.entry.keyOrigin, statement.via);
    const holds: Condition =
      !alternatives && 'path' in subject
        ? { kind: 'present', path: subject.path }
        : { kind: 'matches', subject, alternatives: alternatives ?? [] };
    const [when, otherwise] = head.negated ? [not(holds), holds] : [holds, not(holds)];
    if (head.action !== '$applied') return { ...this.presence(statement, head.action, scope, head), when };
    const entries = this.branchEntries(statement);
    const alternative = entries.find(([name]) => name.trim() === '$else')?.[1];
    const main = entries.filter(([, member]) => member !== alternative);
    const branches: Branch[] = [{ ...this.section(statement, main, scope), origin, when }];
    if (alternative) branches.push(this.branch(statement, ['$else', alternative], otherwise, scope));
    return { kind: 'applied', key, origin, branches };
  }

  private subject(
    text: string,
    { word, testsExistence }: ConditionalHead,
    origin: Origin,
    scope: EnclosingFields,
  ): Subject {
    const { log } = this.resolver;
    const path = pathIn(text, origin, (field) => scope.get(field) !== undefined);
    const [name] = path.names;
    if (path.from !== 0 || name === undefined) return { path };
    if (this.virtualNames.has(name)) {
      const virtual = this.virtuals.get(name);
      if (testsExistence)
        refuse(
          origin,
          `${quote(word)} cannot test the virtual field ${quote(name)}. Test its value, as in ${quote(`${name}(null)`)}.`,
        );
      if (path.names.length > 1) refuse(origin, `A path cannot lead into the virtual field ${quote(name)}.`);
      if (virtual) return { virtual };
    }
    const field = scope.get(name);
    if (!field && (this.structure.isBroken || this.virtualNames.has(name))) throw new AlreadyReported();
    if (!field) {
      const hint = log.hint(name, scope, this.virtualNames);
      refuse(origin, `${quote(word)} tests ${quote(name)}, which is not a field of this object.${hint}`, name);
    }
    log.links.push({ from: origin, to: [field.type.origin] });
    this.mentions.push({ path, origin, word, role: 'trigger' });
    return { path };
  }

  /** The first case that matches wins, so a case excludes the earlier values that it shares. */
  private cases(statement: Statement, subject: Subject, scope: EnclosingFields): Branch[] {
    const { catalog, log } = this.resolver.ownerOf(statement.entry.keyOrigin);
    const entries = this.branchEntries(statement);
    const earlier = new EarlierCases();
    const isFallback = (key: string): boolean => key === '$else' || (key === '$notExist' && 'path' in subject);
    const branches = entries.flatMap(([key, entry]) => {
      if (isFallback(key.trim())) return [];
      return this.attempt(
        () => {
          // A virtual field that has no value is null.
          const test = parseCase(key.trim() === '$notExist' ? '(null)' : key, entry.keyOrigin);
          const match: Match = {
            kind: 'matches',
            subject,
            alternatives: catalog.expand(test.alternatives, entry.keyOrigin),
          };
          const shared = earlier.add(match.alternatives, (work) => log.spend(work / 10, entry.keyOrigin));
          return this.branch(statement, [key, entry], unless(match, subject, shared), scope);
        },
        { key, entry },
      );
    });
    const present: Condition =
      'path' in subject ? { kind: 'present', path: subject.path } : { kind: 'all', conditions: [] };
    for (const [key, entry] of entries.filter(([name]) => isFallback(name.trim()))) {
      const when = key.trim() === '$else' ? unless(present, subject, earlier.all) : not(present);
      branches.push(...this.attempt(() => this.branch(statement, [key, entry], when, scope), { key, entry }));
    }
    return branches;
  }

  private branchEntries({ key, entry, otherwise }: Statement): Entries {
    const entries = uncommented(branchSource(key, entry.value));
    if (otherwise && entries.some(([name]) => name.trim() === '$else'))
      refuse(otherwise.keyOrigin, `${quote(key)} already has an \`$else\`.`);
    return otherwise ? [...entries, ['$else', otherwise]] : entries;
  }

  private branch(statement: Statement, [key, entry]: Entries[number], when: Condition, scope: EnclosingFields): Branch {
    const section = this.section(statement, uncommented(branchSource(key, entry.value)), scope);
    const via = [inclusionAt(statement.entry.keyOrigin, 'context', statement.key), ...statement.via];
    return { ...section, key, origin: includedVia(entry.keyOrigin, via), when };
  }

  private section({ key, entry, via }: Statement, entries: Entries, around: EnclosingFields): Section {
    if (this.entered.includes(entry))
      refuse(entry.keyOrigin, `Templates include each other in a cycle, through a branch of ${quote(key)}.`);
    if (this.entered.length >= OKYLINE_LIMITS.branchNesting)
      refuse(
        entry.keyOrigin,
        `Branches are nested more than ${OKYLINE_LIMITS.branchNesting} levels deep, which is the limit.`,
      );
    this.resolver.log.spend(BRANCH_COST + this.entered.length, entry.keyOrigin);
    const structure = this.resolver.ownerOf(entry.keyOrigin).composer.compose(entries, around);
    for (const gap of structure.gaps) this.gaps.push(gap);
    this.isBroken ||= structure.isBroken;
    const fields = new Map(
      Array.from(structure.fields, ([name, field]) => [name, { ...field, via: [...field.via, ...via] }]),
    );
    const scope = {
      get: (name: string) => fields.get(name) ?? around.get(name),
      keys: () => [...fields.keys(), ...around.keys()],
    };
    this.entered.push(entry);
    const rules = this.rules(structure.statements, scope, via);
    this.entered.pop();
    return { fields, rules };
  }
}

function branchSource(key: string, value: Value): MapValue {
  return value.kind === 'map' ? value : refuse(value.origin, `${quote(key)} must hold an object.`);
}

class EarlierCases {
  readonly all: Allowed[] = [];
  private readonly literals = new Set<unknown>();
  private hasRanges = false;

  /** Gives the earlier alternatives that may overlap the new ones. */
  add(alternatives: readonly Allowed[], spend: (work: number) => void): Allowed[] {
    const isNew =
      !this.hasRanges && alternatives.every((one) => one.kind === 'literal' && !this.literals.has(one.value));
    if (!isNew) spend(this.all.length * alternatives.length);
    const shared = isNew ? [] : this.all.filter((old) => alternatives.some((one) => mayOverlap(old, one)));
    for (const alternative of alternatives) {
      this.all.push(alternative);
      if (alternative.kind === 'literal') this.literals.add(alternative.value);
      else this.hasRanges = true;
    }
    return shared;
  }
}
