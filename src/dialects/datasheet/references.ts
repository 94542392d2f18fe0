import { errorAt } from '../../model/diagnostic.js';
import { formatPosition, inclusionAt, type Origin } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import { bindingOf, faultOrigin, type Environment } from './environment.js';
import { DATASHEET_LIMITS } from './limits.js';
import type { Template } from './module.js';
import { ambiguity, BROKEN, type Found, type Scope } from './scope.js';
import type { Name } from './sections.js';
import type { Trace } from './trace.js';

/** A written value, with the environment in which it is expanded. */
export interface Placed {
  readonly value: Value;
  readonly env: Environment;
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

  /** Rises with each fault that an expansion meets. */
  get failures(): number {
    return this.trace.failures;
  }

  /** What `$NAME` at `origin` stands for: the innermost binding, the file's variable, then the consumer's. */
  variable(name: string, origin: Origin, env: Environment): Placed | undefined {
    const via = [inclusionAt(origin, 'reference', `$${name}`), ...env.via];
    const bound = bindingOf(env, name);
    if (bound) {
      const { entry, site } = bound;
      if (site.chain.length > 0) this.trace.link(origin, [entry.keyOrigin]);
      return {
        value: entry.value,
        env: { ...site, via: [inclusionAt(entry.keyOrigin, 'argument', name, '$with'), ...via] },
      };
    }
    const found = env.scope.variable(name) ?? (env.chain.length > 0 ? this.consumer.variable(name) : undefined);
    if (found === undefined) this.unbound(name, origin, env);
    else if (found === BROKEN) this.fail();
    else if (env.variables.includes(found.target))
      this.fault(origin, env, undefined, `The variable ${quote(name)} is defined in terms of itself.`);
    else {
      const { target, scope, hops, needs } = found;
      this.trace.link(origin, needs);
      const variables = [...env.variables, target];
      return { value: target.value, env: { scope, via: [...hops, ...via], chain: [], variables } };
    }
    return undefined;
  }

  /** The definition that an `$extends` names. A name that came through a variable is `isDynamic`. */
  template(name: Name, isDynamic: boolean, env: Environment): Found<Template> | undefined {
    const { text, origin } = name;
    const scopes = isDynamic ? [env.scope, ...bindersOf(env), this.consumer] : [env.scope];
    const matches = scopes.map((scope) => scope.templatesNamed(text)).find(({ length }) => length > 0) ?? [];
    const [found] = matches;
    if (!found) {
      if (scopes.some((scope) => scope.mayHide(text))) this.fail();
      else {
        const explain = (): string => (isDynamic ? this.consumer : env.scope).explainUnknownTemplate(text);
        this.trace.report(`E501 ${formatPosition(origin)}`, undefined, () => ({
          ...errorAt(faultOrigin(origin, env), explain(), 'E501'),
          subject: text.slice(text.lastIndexOf('.') + 1),
        }));
      }
      return undefined;
    }
    if (matches.length > 1) {
      this.trace.report(`E504 ${formatPosition(origin)}`, undefined, () =>
        ambiguity(text, faultOrigin(origin, env), matches),
      );
      return undefined;
    }
    this.trace.used.add(found.target);
    this.trace.link(origin, found.needs);
    return this.mayEnter(found.target, origin, env) ? found : undefined;
  }

  /**
   * Whether each of `$params` has a value at this `$extends`. An `$extends` inside a definition must get them
   * from that definition, unless the name that it extends comes from the caller.
   */
  hasArguments({ target, scope }: Found<Template>, site: Origin, isDynamic: boolean, env: Environment): boolean {
    const enclosing = env.chain.at(-1);
    const missing = target.parameters.filter(({ text }) => {
      const bound = bindingOf(env, text);
      if (bound && (isDynamic || bound.site.chain.length === env.chain.length)) {
        return false;
      }
      if (enclosing?.parameters.some((parameter) => parameter.text === text)) return false;
      const found = env.scope.variable(text) ?? scope.variable(text) ?? (isDynamic && this.consumer.variable(text));
      if (found && found !== BROKEN) this.trace.link(site, found.needs);
      return !found;
    });
    if (missing.length === 0 || env.bindings?.isFaulty) return true;
    const names = listed(missing.map(({ text }) => quote(text)));
    const [noun, pronoun] = missing.length === 1 ? ['parameter', 'it'] : ['parameters', 'them'];
    const message = `${quote(target.name)} needs the ${noun} ${names}. Bind ${pronoun} with \`$with\` beside the \`$extends\`.`;
    this.trace.report(`E544 ${formatPosition(site)}`, isDynamic ? env.via.at(-1) : undefined, () => ({
      ...errorAt(faultOrigin(site, env), message, 'E544'),
      suspects: missing.map(({ origin }) => origin),
      subject: missing[0]?.text,
    }));
    return false;
  }

  /** Marks the expansion as incomplete through a fault that is reported elsewhere. */
  fail(): void {
    this.trace.failures += 1;
  }

  unsupported({ text, origin }: Name, env: Environment): void {
    const message = `The ${quote(text)} directive is not supported, so this cannot be resolved.`;
    this.trace.report(`${text} ${origin.file}`, undefined, () => ({
      kind: 'not-evaluated',
      message,
      origin: faultOrigin(origin, env),
      unread: env.scope.module.unsupportedRanges,
    }));
  }

  fault(origin: Origin, env: Environment, code: string | undefined, message: string, place?: string): void {
    this.trace.report(`${code ?? message} ${place ?? formatPosition(origin)}`, undefined, () =>
      errorAt(faultOrigin(origin, env), message, code),
    );
  }

  private mayEnter(template: Template, origin: Origin, env: Environment): boolean {
    const { chain } = env;
    const start = chain.indexOf(template);
    if (start >= 0) {
      const cycle = chain.slice(start);
      const path = [...cycle, template].map(({ name }) => quote(name)).join(' → ');
      const members = cycle.map((member) => formatPosition(member.origin)).sort();
      this.fault(origin, env, 'E502', `Circular inheritance: ${path}.`, members.join());
      return false;
    }
    if (chain.length < DATASHEET_LIMITS.inheritance + (this.placeholders ? 1 : 0)) return true;
    const message = `Extending ${quote(template.name)} makes the inheritance deeper than the limit of ${DATASHEET_LIMITS.inheritance} levels.`;
    this.fault(origin, env, 'E503', message);
    return false;
  }

  private unbound(name: string, origin: Origin, env: Environment): void {
    const isInDefinition = env.chain.length > 0;
    if (this.placeholders && isInDefinition) {
      if (!this.placeholders.has(name)) this.placeholders.set(name, origin);
    } else if (env.bindings?.isFaulty) this.fail();
    else {
      const opening = `Unknown variable ${quote(`$${name}`)}${isInDefinition ? ': no `$with` binds it and no file declares it' : ''}.`;
      this.trace.report(`E520 ${formatPosition(origin)}`, isInDefinition ? env.via.at(-1) : undefined, () => ({
        ...errorAt(faultOrigin(origin, env), opening + env.scope.hintAtVariable(name), 'E520'),
        subject: name,
      }));
    }
  }
}

/** The scopes of the files whose bindings are in force, innermost first. */
function bindersOf(env: Environment): Scope[] {
  return env.bindings ? [env.bindings.site.scope, ...bindersOf(env.bindings.site)] : [];
}
