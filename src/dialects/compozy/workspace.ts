import { closureByLevel, uniqueBy } from '../../model/collections.js';
import { UsageError, type Diagnostic } from '../../model/diagnostic.js';
import { mergeModels, type EffectiveModel } from '../../model/effective.js';
import { didYouMean } from '../../model/near-miss.js';
import { formatPosition } from '../../model/origin.js';
import { listed, quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { versionIn } from '../../syntax/values.js';
import type { Dependency, DialectSettings, Hint, Purpose, Resolution, ValidatorResult, Workspace } from '../dialect.js';
import { compileEmbedded } from '../json-schema/embedded.js';
import { isProjectFile, projectOf } from './candidates.js';
import { contractOf, type PublicSchema } from './contract.js';
import { holesIn } from './holes.js';
import { remoteHostHints } from './hints.js';
import { Projects } from './project.js';
import { ReferenceIndex } from './graph.js';
import { Library } from './library.js';
import { NO_PROJECT } from './target.js';
import { identityOf, modelOfFile, modelOfProject, withInclusionsMarked } from './model.js';
import { ownedBy, Resolver, type ResolvedFile } from './resolver.js';
import { unusedProviders } from './unused.js';

export class CompozyWorkspace implements Workspace {
  private readonly library: Library;
  private readonly projects: Projects;
  private readonly references: ReferenceIndex;
  private readonly resolver: Resolver;

  constructor(
    private readonly snapshot: Snapshot,
    settings: DialectSettings,
    candidates: readonly string[],
  ) {
    this.library = new Library(snapshot, settings);
    this.projects = new Projects(snapshot, this.library);
    this.references = new ReferenceIndex(snapshot, settings, this.library, this.projects, candidates);
    this.resolver = new Resolver(snapshot, this.library, this.projects);
  }

  recognise(paths: readonly string[]): Promise<string[]> {
    return this.references.ownedAmong(paths);
  }

  dependenciesOn(paths: readonly string[]): Promise<Dependency[]> {
    return this.references.dependenciesOn(paths);
  }

  /** Files share their project's `$global` values and one limit of size, so they are audited together. */
  moduleOf(): undefined {
    return undefined;
  }

  /** A file is read even if it has no `$ref` left, so that inlining the last one changes nothing. */
  async load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    const present = files.filter((file) => this.snapshot.has(file));
    await this.library.load([...present, ...present.flatMap((file) => projectOf(this.snapshot, file) ?? [])]);
    const owned = present.filter((file) => this.references.mayOwn(file));
    const models: EffectiveModel[] = [];
    const resolvedFiles = await this.resolver.resolve(owned);
    const named = new Set(resolvedFiles.flatMap((resolved) => resolved.named));
    for (const resolved of resolvedFiles) {
      const parsed = this.library.parsed(resolved.file);
      const project = this.library.parsed(projectOf(this.snapshot, resolved.file) ?? '');
      models.push(
        modelOfFile(
          await this.excusedIfShared(resolved),
          versionIn(parsed?.documents[0]) ?? versionIn(project?.documents[0]),
          named,
        ),
      );
      if (parsed && isProjectFile(parsed.name))
        models.push(modelOfProject(parsed, this.projects.get(parsed.name), this.snapshot));
    }
    const model = mergeModels(models);
    const unused = purpose === 'audit' ? await this.unusedIn(owned) : [];
    return {
      ...model,
      definitions: withInclusionsMarked(model.definitions),
      versions: uniqueBy(model.versions, ({ origin }) => origin.file),
      diagnostics: uniqueBy([...model.diagnostics, ...unused], identityOf),
    };
  }

  async resolve(files: readonly string[]): Promise<Resolution> {
    const resolved = await this.resolver.resolve(files);
    const diagnostics = resolved.flatMap((file) => file.diagnostics).map(asFatal);
    return {
      documents: diagnostics.some(({ kind }) => kind === 'error') ? [] : resolved.flatMap((file) => file.documents),
      diagnostics: uniqueBy(diagnostics, ({ origin, message }) => formatPosition(origin) + message),
    };
  }

  async validator(file: string, name?: string): Promise<ValidatorResult> {
    const [resolved] = await this.resolver.resolve([file]);
    const { schemas } = contractOf(resolved?.documents ?? []);
    const errors = resolved?.diagnostics.filter(({ kind }) => kind === 'error') ?? [];
    if (errors.length > 0 && !schemas.some((schema) => schema.name === name && holesIn(schema.value).length === 0))
      return { diagnostics: errors };
    const compiled = compileEmbedded(chooseSchema(file, schemas, name).value);
    const diagnostics = compiled.diagnostics.map((diagnostic) => asFatal(ownedBy(file, diagnostic)));
    if (diagnostics.some(({ kind }) => kind === 'error')) return { diagnostics };
    return { validate: await compiled.loadValidate(), diagnostics };
  }

  async hints(files: readonly string[]): Promise<Hint[]> {
    await this.library.load(files);
    return remoteHostHints(files.flatMap((file) => this.library.parsed(file) ?? []));
  }

  /** A file outside every project has no `$global` of its own, but gets one from each file that uses it. */
  private async excusedIfShared(resolved: ResolvedFile): Promise<ResolvedFile> {
    if (!resolved.diagnostics.some(({ message }) => message.endsWith(NO_PROJECT))) return resolved;
    const users = await closureByLevel([resolved.file], (files) => this.references.referrersOf(files));
    if (![...users].some((user) => projectOf(this.snapshot, user))) return resolved;
    const diagnostics = resolved.diagnostics.map((diagnostic): Diagnostic => {
      if (!diagnostic.message.endsWith(NO_PROJECT)) return diagnostic;
      const scope = diagnostic.message.slice(0, -NO_PROJECT.length);
      const message = `This file is outside every Compozy project, so its ${scope} is checked only in the files that use it.`;
      return { ...diagnostic, kind: 'not-evaluated', message, unread: undefined };
    });
    return { ...resolved, diagnostics };
  }

  /** Looks at every Compozy file, also those that the policy leaves out of the audit. */
  private async unusedIn(files: readonly string[]): Promise<Diagnostic[]> {
    if (!files.some(isProjectFile)) return [];
    const everything = (await this.references.all()).flatMap((file) => this.library.parsed(file) ?? []);
    return unusedProviders(everything).filter(({ origin }) => files.includes(origin.file));
  }
}

/** A check can compare around what it cannot read, but a document or a validator would be incomplete. */
function asFatal(diagnostic: Diagnostic): Diagnostic {
  return diagnostic.kind === 'dependency-unavailable' ? { ...diagnostic, kind: 'error' } : diagnostic;
}

function chooseSchema(file: string, schemas: readonly PublicSchema[], name: string | undefined): PublicSchema {
  const names = schemas.map((schema) => schema.name);
  const wanted = name ?? (names.length === 1 ? names[0] : undefined);
  const chosen = schemas.find((schema) => schema.name === wanted);
  if (chosen) return chosen;
  if (names.length === 0)
    throw new UsageError(`${quote(file)} has no schema under \`schemas\`, \`input\` or \`output\`.`);
  const choice = `Choose one with --name: ${listed(names.map(quote), 20, 'or')}.`;
  if (name === undefined) throw new UsageError(`${quote(file)} has several schemas. ${choice}`);
  throw new UsageError(`${quote(file)} has no schema ${quote(name)}.${didYouMean(name, names) || ` ${choice}`}`);
}
