import { uniqueBy } from '../../model/collections.js';
import { isExample } from '../../model/paths.js';
import { quote } from '../../model/wording.js';
import type { Hint } from '../dialect.js';
import { directivesIn } from './directives.js';
import type { ParsedFile } from './library.js';
import { isUrl } from './reference.js';

/** The hosts that references name, for the policy's `remote-hosts`. */
export function remoteHostHints(files: readonly ParsedFile[]): Hint[] {
  const hints = files.flatMap(({ name, documents }) =>
    (isExample(name) ? [] : documents)
      .flatMap((root) => directivesIn(root))
      .flatMap(({ reference }) => {
        if (reference.type !== 'file' || !isUrl(reference.file) || !URL.canParse(reference.file)) return [];
        const evidence = `${quote(name)} refers to a document there`;
        return { kind: 'remote-host' as const, host: new URL(reference.file).host, evidence };
      }),
  );
  return uniqueBy(hints, ({ host }) => host);
}
