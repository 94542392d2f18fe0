// Validators for the schemas that data names, and for whole charts.
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Judge } from '../../model/effective.js';
import type { Value } from '../../model/value.js';
import type { Validate } from '../dialect.js';
import type { Binding } from './bindings.js';
import { splitReference } from './document.js';
import type { SchemaFile } from './files.js';
import { chartsIn, valuesSeenBy, type Chart } from './helm.js';
import type { Library } from './library.js';
import { assertsSomething } from './recognition.js';
import type { SchemaNode } from './resolver.js';
import { Translator } from './translator.js';
import type { Leniency } from './validation/leniency.js';

const validation = (): Promise<typeof import('./validation/validator.js')> => import('./validation/validator.js');

export class Validators {
  /** It marks the faulty schemas for the validator. Their errors are reported with their own files. */
  private readonly translator: Translator;

  constructor(private readonly library: Library) {
    this.translator = new Translator(library.resolver);
  }

  /** `undefined` if the binding leads to no JSON Schema. */
  async named({ schema, resource, written }: Binding, leniency: Leniency): Promise<Validate | undefined> {
    const [file] = await this.library.open([schema]);
    const start = resource ?? file?.documents[0]?.top;
    if (!file || !start || (this.library.files.schemasIn(file).length === 0 && !assertsSomething(start.root)))
      return undefined;
    await this.library.linkAndDownload([file]);
    const { resolver } = this.library;
    const { fragment } = splitReference(written);
    const target = resolver.follow(resolver.entry(start.root, start.within ?? start), '$ref', `#${fragment}`);
    if (target.status !== 'found') return undefined;
    this.translator.translate(target.node);
    return (await validation()).createValidate(resolver, target.node, leniency);
  }

  /** Validates a user's values as Helm does. */
  async ofChart(top: Chart, leniency: Leniency = {}): Promise<(given?: Value) => Diagnostic[]> {
    const [roots, { createValidate }] = await Promise.all([this.rootsIn(top), validation()]);
    return (given) =>
      valuesSeenBy(top, given).flatMap(({ chart, path, values }) => {
        const root = roots.get(chart.schema);
        // A subchart that is not in the repository has defaults of its own.
        const unseen = chart.subcharts.flatMap(({ key, chart: inner }) =>
          inner ? [] : [path ? `${path}.${key}` : key],
        );
        return root
          ? createValidate(this.library.resolver, root, { ...leniency, partialAt: unseen }, path)(values)
          : [];
      });
  }

  async judgesIn(top: Chart): Promise<(chart: Chart) => Judge | undefined> {
    const [roots, { createJudge }] = await Promise.all([this.rootsIn(top), validation()]);
    return ({ schema }) => {
      const root = roots.get(schema);
      return root && createJudge(this.library.resolver, root);
    };
  }

  private async rootsIn(top: Chart): Promise<Map<SchemaFile | undefined, SchemaNode>> {
    const files = chartsIn(top).flatMap(({ schema }) => schema ?? []);
    await this.library.linkAndDownload(files);
    const roots = new Map<SchemaFile | undefined, SchemaNode>();
    for (const file of files) {
      const [document] = file.documents;
      if (document) roots.set(file, this.library.resolver.rootOf(document));
    }
    for (const root of roots.values()) this.translator.translate(root);
    return roots;
  }
}
