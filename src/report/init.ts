import type { InitResult } from '../model/replay.js';
import { counted } from '../model/wording.js';
import { printable } from './printable.js';
import { describeTotals, replayLine } from './replay.js';

export function renderInit({ policy, workflow, written, kept, replays }: InitResult): string {
  const needsOwner = workflow.includes('OWNER/') && written.some((file) => file.includes('workflows/'));
  const replayed = replays && [
    `The last ${counted(replays.withPolicy.totals.commits, 'commit')} that touched schemas, under this policy:`,
    ...replays.withPolicy.commits.map(replayLine),
    '',
    `With no policy: ${describeTotals(replays.withoutPolicy)}.`,
    `With this policy: ${describeTotals(replays.withPolicy)}.`,
  ];
  const lines = [
    ...policy.split('\n').map(printable),
    ...(replayed ?? ['There are no past commits that touch schemas, so nothing was replayed.']),
    '',
    ...written.map((file) => `Wrote ${file}.`),
    ...kept.map((file) => `Kept ${file}, which exists already. Use --force to overwrite it.`),
    ...(needsOwner ? ['In the workflow, replace OWNER by the account that hosts Schema Warden.'] : []),
    'Check that each entry is true, then commit the files. `schema-warden replay` looks further back.',
  ];
  return `${lines.join('\n')}\n`;
}
