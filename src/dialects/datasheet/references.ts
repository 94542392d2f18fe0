import { errorAt } from '../../model/diagnostic.js';
import { formatPosition, inclusionAt, type Origin } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import { bindingOf, faultOrigin, type Context } from './context.js';
import type { Template } from './module.js';
import { ambiguity, BROKEN, type Found, type Scope } from './scope.js';
import type { Name } from './sections.js';
import type { Trace } from './trace.js';

const DEEPEST_INHERITANCE = 10;

/** A written value, and how expansion came to it. */
export interface Placed {
  readonly value: Value;
  readonly context: Context;
}

/** Follows variables, bindings and `$extends` names for one expansion, and reports those that lead nowhere. */
export class References {
  /**
   * @param consumer The file being resolved, whose names are the last resort.
   * @param placeholders Given for a definition on its own. It collects the names that callers must bind.
   */
  constructor(
    private readonly consumer: Scope,
    private readonly trace: Trace,
    private readonly placeholders?: Map<string, Origin>,
  ) {}

  /** What `$NAME` at `origin` stands for: the innermost binding, the file's variable, then the consumer's. */
  variable(name: string, origin: Origin, context: Context): Placed | undefined {
    const via = [inclusionAt(origin, 'reference', `$${name}`), ...context.via];
    const bound = bindingOf(context, name);
    if (bound) {
      const { entry, site } = bound;
      if (site.chain.length > 0) this.trace.link(origin, [entry.keyOrigin]);
      return {
        value: entry.value,
        context: { ...site, via: [inclusionAt(entry.keyOrigin, 'argument', name, '$with'), ...via] },
      };
    }
    const found = context.scope.variable(name) ?? (context.chain.length > 0 ? this.consumer.variable(name) : undefined);
    if (found === undefined) this.unbound(name, origin, context);
    else if (found === BROKEN) this.fail();
    else if (context.variables.includes(found.target))
      this.fault(origin, context, undefined, `The variable ${quote(name)} is defined in terms of itself.`);
    else {
      const { target, scope, hops, needs } = found;
      this.trace.link(origin, needs);
      const variables = [...context.variables, target];
      return { value: target.value, context: { scope, via: [...hops, ...via], chain: [], variables } };
    }
    return undefined;
  }

  /** The definition that an `$extends` names. A name that came through a variable is `isDynamic`. */
  template(name: Name, isDynamic: boolean, context: Context): Found<Template> | undefined {
    const { text, origin } = name;
    const scopes = isDynamic ? [context.scope, ...bindersOf(context), this.consumer] : [context.scope];
    const matches = scopes.map((scope) => scope.templatesNamed(text)).find(({ length }) => length > 0) ?? [];
    const [found] = matches;
    if (!found) {
      if (scopes.some((scope) => scope.mayHide(text))) this.fail();
      else {
        const explain = (): string => (isDynamic ? this.consumer : context.scope).explainUnknownTemplate(text);
        this.trace.report(`E501 ${formatPosition(origin)}`, undefined, () => ({
          ...errorAt(faultOrigin(origin, context), explain(), 'E501'),
          subject: text.slice(text.lastIndexOf('.') + 1),
        }));
      }
      return undefined;
    }
    if (matches.length > 1) {
      this.trace.report(`E504 ${formatPosition(origin)}`, undefined, () =>
        ambiguity(text, faultOrigin(origin, context), matches),
      );
      return undefined;
    }
    this.trace.used.add(found.target);
    this.trace.link(origin, found.needs);
    return this.mayEnter(found.target, origin, context) ? found : undefined;
  }

  /**
   * Whether each of `$params` has a value at this `$extends`. One inside a definition is judged there,
   * not at the final caller, unless only the caller says which definition it is.
   */
  hasArguments({ target, scope }: Found<Template>, site: Origin, isDynamic: boolean, context: Context): boolean {
    const enclosing = context.chain.at(-1);
    const missing = target.parameters.filter(({ text }) => {
      const bound = bindingOf(context, text);
      if (bound && (isDynamic || bound.site.chain.length === context.chain.length)) {
        return false;
      }
      if (enclosing?.parameters.some((parameter) => parameter.text === text)) return false;
      const found = context.scope.variable(text) ?? scope.variable(text) ?? (isDynamic && this.consumer.variable(text));
      if (found && found !== BROKEN) this.trace.link(site, found.needs);
      return !found;
    });
    if (missing.length === 0 || context.bindings?.isFaulty) return true;
    const names = listed(missing.map(({ text }) => quote(text)));
    const [noun, pronoun] = missing.length === 1 ? ['parameter', 'it'] : ['parameters', 'them'];
    const message = `${quote(target.name)} needs the ${noun} ${names}. Bind ${pronoun} with \`$with\` beside the \`$extends\`.`;
    this.trace.report(`E544 ${formatPosition(site)}`, isDynamic ? context.via.at(-1) : undefined, () => ({
      ...errorAt(faultOrigin(site, context), message, 'E544'),
      suspects: missing.map(({ origin }) => origin),
      subject: missing[0]?.text,
    }));
    return false;
  }

  /** Marks the expansion as incomplete through a fault that is reported elsewhere. */
  fail(): void {
    this.trace.failures += 1;
  }

  unsupported({ text, origin }: Name, context: Context): void {
    const message = `The ${quote(text)} directive is not supported, so this cannot be resolved.`;
    this.trace.report(`${text} ${origin.file}`, undefined, () => ({
      kind: 'not-evaluated',
      message,
      origin: faultOrigin(origin, context),
    }));
  }

  fault(origin: Origin, context: Context, code: string | undefined, message: string, place?: string): void {
    this.trace.report(`${code ?? message} ${place ?? formatPosition(origin)}`, undefined, () =>
      errorAt(faultOrigin(origin, context), message, code),
    );
  }

  private mayEnter(template: Template, origin: Origin, context: Context): boolean {
    const { chain } = context;
    const start = chain.indexOf(template);
    if (start >= 0) {
      const cycle = chain.slice(start);
      const path = [...cycle, template].map(({ name }) => quote(name)).join(' → ');
      const members = cycle.map((member) => formatPosition(member.origin)).sort();
      this.fault(origin, context, 'E502', `Circular inheritance: ${path}.`, members.join());
      return false;
    }
    if (chain.length < DEEPEST_INHERITANCE + (this.placeholders ? 1 : 0)) return true;
    const message = `Extending ${quote(template.name)} makes the inheritance deeper than the limit of ${DEEPEST_INHERITANCE} levels.`;
    this.fault(origin, context, 'E503', message);
    return false;
  }

  private unbound(name: string, origin: Origin, context: Context): void {
    const isInDefinition = context.chain.length > 0;
    if (this.placeholders && isInDefinition) {
      if (!this.placeholders.has(name)) this.placeholders.set(name, origin);
    } else if (context.bindings?.isFaulty) this.fail();
    else {
      const opening = `Unknown variable ${quote(`$${name}`)}${isInDefinition ? ': no `$with` binds it and no file declares it' : ''}.`;
      this.trace.report(`E520 ${formatPosition(origin)}`, isInDefinition ? context.via.at(-1) : undefined, () => ({
        ...errorAt(faultOrigin(origin, context), opening + context.scope.hintAtVariable(name), 'E520'),
        subject: name,
      }));
    }
  }
}

/** The scopes of the files whose bindings are in force, innermost first. */
function bindersOf(context: Context): Scope[] {
  return context.bindings ? [context.bindings.site.scope, ...bindersOf(context.bindings.site)] : [];
}
