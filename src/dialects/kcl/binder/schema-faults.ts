import type { Diagnostic } from '../../../model/diagnostic.js';
import { includedVia, inclusionAt, trailOf } from '../../../model/origin.js';
import { counted, quote } from '../../../model/wording.js';
import { KCL_LIMITS } from '../limits.js';
import type { Attribute, NamedType, Span, Unification } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { printType } from '../syntax/print.js';
import { lookUpType, rangeOfName, type SchemaDeclaration } from './names.js';
import { attributeType, declaredMember, declaresMember, type OverflowReason } from './shapes.js';
import { sharedFault } from './shared-fault.js';
import { isSubtype } from './subtyping.js';
import { schemaNamedBy, STR, typeOf } from './types.js';

type Report = (span: Span, message: string, details?: Pick<Diagnostic, 'suspects' | 'subject'>) => void;

export const BUILT_IN_TYPES = new Set(['any', 'bool', 'float', 'int', 'str']);

const OVERFLOWS: Record<OverflowReason, string> = {
  cycle: 'inherits from itself, in a cycle',
  depth: `has more than ${KCL_LIMITS.declarationChain} levels of bases and mixins, which is the limit`,
  size: `takes inheritance past ${counted(KCL_LIMITS.inheritedMembers, 'inherited attribute')}, which is the limit`,
};

/** What KCL rejects in the declaration of one schema, mixin, protocol or rule, apart from unknown names. */
export function findSchemaFaults(declaration: SchemaDeclaration, faults: Diagnostic[]): void {
  const { node, site } = declaration;
  const report: Report = (span, message, details) =>
    faults.push({ kind: 'error', message, origin: rangeOf(site.file, span), unread: [], ...details });
  checkNames(declaration, report);
  checkRedeclarations(declaration, report);
  if (node.indexSignature) checkIndexSignature(declaration, report);
  if (node.keyword === 'protocol') checkProtocolBody(declaration, report);
  if (node.bases.length + node.mixins.length === 0 && !node.protocol) return;
  checkParts(declaration, report);
  const { overflow } = declaration.shape;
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
    if (
      taken &&
      node.body.statements.some((statement) => declaresMember(statement) && statement.name.name === taken.name)
    ) {
      report(taken, `${quote(taken.name)} is already the name of an attribute of ${quote(name.name)}.`);
    }
  }
}

function checkParts(declaration: SchemaDeclaration, report: Report): void {
  const { node, site } = declaration;
  const own = quote(node.name.name);
  const expect = (part: NamedType, wanted: string, action: string): void => {
    const binding = lookUpType(site, part.path);
    const type = typeOf(part, site);
    if (binding.kind !== 'declared' || (type.kind === 'any' && type.isUnknown && binding.declaration.kind === 'alias'))
      return;
    const schema = schemaNamedBy(part, site);
    const noun = schema?.noun;
    if (noun === wanted || (wanted === 'protocol' && schema?.name.endsWith('Protocol'))) return;
    const naming = wanted === 'mixin' ? ', whose name ends in `Mixin`' : '';
    const message = `${own} cannot ${action} ${quote(printType(part))}: it is ${noun ? `a ${noun}, ` : ''}not a ${wanted}${naming}.`;
    report(part, message, { suspects: [rangeOfName(binding.declaration)] });
  };
  const [, second] = node.bases;
  if (second && node.keyword !== 'rule') report(second, `${own} has more than one base. Use mixins for the others.`);
  for (const base of node.bases) expect(base, node.keyword === 'mixin' ? 'schema' : node.keyword, 'inherit from');
  for (const mixin of node.mixins) expect(mixin, 'mixin', 'mix in');
  if (!node.protocol) return;
  if (declaration.noun === 'mixin' || node.keyword === 'rule') expect(node.protocol, 'protocol', 'be `for`');
  else report(node.protocol, `${own} cannot be \`for\` a protocol: only a mixin or a rule can.`);
}

function checkProtocolBody({ node }: SchemaDeclaration, report: Report): void {
  const extra = node.body.statements.find(({ kind }) => kind !== 'attribute') ?? node.checks[0] ?? node.mixins[0];
  if (extra) report(extra, `The protocol ${quote(node.name.name)} may only declare attributes.`);
}

function checkRedeclarations({ node, site }: SchemaDeclaration, report: Report): void {
  const [clause] = node.bases;
  if (!clause && !node.body.repeatsMember) return;
  const base = clause && schemaNamedBy(clause, site);
  const inherited = base?.shape.members;
  const own = new Map<string, Attribute | Unification>();
  for (const statement of node.body.statements) {
    if (!declaresMember(statement)) continue;
    const subject = statement.name.name;
    const first = own.get(subject);
    if (!first) own.set(subject, statement);
    const earlier = first ? declaredMember(first, site) : inherited?.get(subject);
    if (!earlier?.type) continue;
    const member = declaredMember(statement, site);
    const name = quote(`${node.name.name}.${subject}`);
    const declared = trailOf(includedVia(rangeOfName(earlier), earlier.via));
    const suspects = clause ? [...declared, rangeOf(site.file, clause)] : declared;
    if (member.optional && !earlier.optional) {
      report(statement.name, `${name} cannot be optional: it is already declared as required.`, { suspects, subject });
    }
    if (!isSubtype(attributeType(member), attributeType(earlier))) {
      const change = `from ${quote(printType(earlier.type))} to ${quote(printType(statement.type))}`;
      report(statement.name, `${name} cannot change its type ${change}: it may only narrow it.`, { suspects, subject });
    }
  }
}

function checkIndexSignature({ node, site }: SchemaDeclaration, report: Report): void {
  const signature = node.indexSignature;
  if (!signature) return;
  if (!isSubtype(typeOf(signature.key, site), STR)) {
    report(signature.key, `The keys of an index signature must be strings, not ${quote(printType(signature.key))}.`);
  }
  if (signature.othersOnly) return;
  for (const member of node.body.statements.filter(declaresMember)) {
    if (isSubtype(typeOf(member.type, site), typeOf(signature.type, site))) continue;
    const name = quote(`${node.name.name}.${member.name.name}`);
    const conflict = `${quote(printType(member.type))}, which the index signature's ${quote(printType(signature.type))}`;
    report(
      member.name,
      `${name} has the type ${conflict} does not allow. Write \`...\` before the key to exempt attributes.`,
    );
  }
}
