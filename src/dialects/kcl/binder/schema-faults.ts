import type { Diagnostic } from '../../../model/diagnostic.js';
import { LIMITS } from '../../../model/limits.js';
import { includedVia, inclusionAt, trailOf } from '../../../model/origin.js';
import { counted, quote } from '../../../model/wording.js';
import type { Attribute, NamedType, Span, TypeNode, Unification } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { printType } from '../syntax/print.js';
import { rangeOfName, type SchemaDeclaration } from './names.js';
import { declaresMember, isMixin, memberOf, type Overflow, type Shapes } from './shapes.js';
import { sharedFault } from './shared-fault.js';
import type { Subtyping } from './subtyping.js';
import type { Types } from './types.js';

export interface Resolver {
  readonly types: Types;
  readonly shapes: Shapes;
  readonly subtyping: Subtyping;
}

type Report = (span: Span, message: string, details?: Pick<Diagnostic, 'suspects' | 'subject'>) => void;

const BUILT_IN_TYPES = new Set(['any', 'bool', 'float', 'int', 'str']);

const OVERFLOWS: Record<Overflow['reason'], string> = {
  cycle: 'inherits from itself, in a cycle',
  depth: `has more than ${LIMITS.nesting} levels of bases and mixins, which is the limit`,
  size: `takes inheritance past ${counted(LIMITS.expandedValues, 'inherited attribute')}, which is the limit`,
};

export function nounOf(declaration: SchemaDeclaration): string {
  return isMixin(declaration) ? 'mixin' : declaration.node.keyword;
}

/** What KCL rejects in the declaration of one schema, mixin, protocol or rule, apart from unknown names. */
export function findSchemaFaults(resolver: Resolver, declaration: SchemaDeclaration, faults: Diagnostic[]): void {
  const { node, site } = declaration;
  const report: Report = (span, message, details) =>
    faults.push({ kind: 'error', message, origin: rangeOf(site.file, span), ...details });
  checkNames(declaration, report);
  checkRedeclarations(resolver, declaration, report);
  if (node.indexSignature) checkIndexSignature(resolver, declaration, report);
  if (node.keyword === 'protocol') checkProtocolBody(declaration, report);
  if (node.bases.length + node.mixins.length === 0 && !node.protocol) return;
  checkParts(resolver, declaration, report);
  resolver.shapes.of(declaration);
  const overflow = resolver.shapes.overflows.get(declaration);
  if (!overflow) return;
  const others = overflow.through.map((step) =>
    inclusionAt(rangeOf(step.site.file, step.node), 'reference', printType(step.node)),
  );
  const message = `${quote(node.name.name)} ${OVERFLOWS[overflow.reason]}.`;
  faults.push(...sharedFault(message, rangeOf(site.file, overflow.node), others));
}

function checkNames({ node }: SchemaDeclaration, report: Report): void {
  const { name, keyword } = node;
  if (BUILT_IN_TYPES.has(name.name)) report(name, `${quote(name.name)} is the name of a built-in type.`);
  const suffix = keyword === 'mixin' ? 'Mixin' : keyword === 'protocol' ? 'Protocol' : '';
  if (!name.name.endsWith(suffix))
    report(name, `The name of the ${keyword} ${quote(name.name)} must end in \`${suffix}\`.`);
  for (const taken of [...node.parameters.map((parameter) => parameter.name), node.indexSignature?.alias]) {
    if (taken && node.body.some((statement) => declaresMember(statement) && statement.name.name === taken.name)) {
      report(taken, `${quote(taken.name)} is already the name of an attribute of ${quote(name.name)}.`);
    }
  }
}

function checkParts({ types }: Resolver, declaration: SchemaDeclaration, report: Report): void {
  const { node, site } = declaration;
  const own = quote(node.name.name);
  const expect = (part: NamedType, wanted: string, action: string): void => {
    const [only, other] = types.alternativesOf({ node: part, site });
    const meaning = types.lookUp(site, part.path);
    if (meaning.kind !== 'declared' || (only?.kind === 'unknown' && meaning.declaration.kind === 'alias')) return;
    const noun = only?.kind === 'schema' && !other ? nounOf(only.declaration) : undefined;
    const isProtocolByName =
      wanted === 'protocol' && only?.kind === 'schema' && only.declaration.name.name.endsWith('Protocol');
    if (noun === wanted || isProtocolByName) return;
    const naming = wanted === 'mixin' ? ', whose name ends in `Mixin`' : '';
    const message = `${own} cannot ${action} ${quote(printType(part))}: it is ${noun ? `a ${noun}, ` : ''}not a ${wanted}${naming}.`;
    report(part, message, { suspects: [rangeOfName(meaning.declaration)] });
  };
  const [, second] = node.bases;
  if (second && node.keyword !== 'rule') report(second, `${own} has more than one base. Use mixins for the others.`);
  for (const base of node.bases) expect(base, node.keyword === 'mixin' ? 'schema' : node.keyword, 'inherit from');
  for (const mixin of node.mixins) expect(mixin, 'mixin', 'mix in');
  if (!node.protocol) return;
  if (isMixin(declaration) || node.keyword === 'rule') expect(node.protocol, 'protocol', 'be `for`');
  else report(node.protocol, `${own} cannot be \`for\` a protocol: only a mixin or a rule can.`);
}

function checkProtocolBody({ node }: SchemaDeclaration, report: Report): void {
  const extra = node.body.find(({ kind }) => kind !== 'attribute') ?? node.checks[0] ?? node.mixins[0];
  if (extra) report(extra, `The protocol ${quote(node.name.name)} may only declare attributes.`);
}

function checkRedeclarations(
  { types, shapes, subtyping }: Resolver,
  { node, site }: SchemaDeclaration,
  report: Report,
): void {
  const [clause] = node.bases;
  const base = clause && types.schemaOf({ node: clause, site });
  const inherited = base && shapes.of(base).members;
  const own = new Map<string, Attribute | Unification>();
  for (const statement of node.body) {
    if (!declaresMember(statement)) continue;
    const subject = statement.name.name;
    const first = own.get(subject);
    if (!first) own.set(subject, statement);
    const earlier = first ? memberOf(first, site) : inherited?.get(subject);
    if (!earlier?.type) continue;
    const member = memberOf(statement, site);
    const name = quote(`${node.name.name}.${subject}`);
    const declared = trailOf(includedVia(rangeOf(earlier.site.file, earlier.name), earlier.via));
    const suspects = clause ? [...declared, rangeOf(site.file, clause)] : declared;
    if (member.optional && !earlier.optional) {
      report(member.name, `${name} cannot be optional: it is already declared as required.`, { suspects, subject });
    }
    if (!subtyping.fits({ node: statement.type, site }, { node: earlier.type, site: earlier.site })) {
      const change = `from ${quote(printType(earlier.type))} to ${quote(printType(member.type))}`;
      report(member.name, `${name} cannot change its type ${change}: it may only narrow it.`, { suspects, subject });
    }
  }
}

function checkIndexSignature({ subtyping }: Resolver, { node, site }: SchemaDeclaration, report: Report): void {
  const signature = node.indexSignature;
  if (!signature) return;
  const fits = (inner: TypeNode, outer: TypeNode): boolean =>
    subtyping.fits({ node: inner, site }, { node: outer, site });
  if (!fits(signature.key, { kind: 'basic', name: 'str', start: 0, end: 0 })) {
    report(signature.key, `The keys of an index signature must be strings, not ${quote(printType(signature.key))}.`);
  }
  if (signature.othersOnly) return;
  for (const member of node.body.filter(declaresMember)) {
    if (fits(member.type, signature.type)) continue;
    const name = quote(`${node.name.name}.${member.name.name}`);
    const conflict = `${quote(printType(member.type))}, which the index signature's ${quote(printType(signature.type))}`;
    report(
      member.name,
      `${name} has the type ${conflict} does not allow. Write \`...\` before the key to exempt attributes.`,
    );
  }
}
