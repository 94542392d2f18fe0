import { LIMITS } from '../../../../model/limits.js';
import { counted } from '../../../../model/wording.js';
import { KCL_LIMITS } from '../../limits.js';
import { fail } from '../runtime/failure.js';
import { isShown, visibleEntries, type EncodingOptions } from '../library/encoding.js';
import type { Val } from '../values/values.js';

/** Values share their parts, so a small one can print as a huge one. This finds out before anything is built. */
export function refuseOversized(documents: readonly Val[], options: EncodingOptions): void {
  let values = 0;
  let characters = 0;
  const visit = (value: Val, depth: number): void => {
    const refuse = (fault: string): never => fail('limit', `The output ${fault}.`, { at: value.at });
    if (value.kind === 'str') characters += value.value.length;
    if (depth > LIMITS.nesting) refuse(`nests deeper than the limit of ${LIMITS.nesting} levels`);
    if (characters > LIMITS.fileBytes) refuse(`has more than the limit of ${counted(LIMITS.fileBytes, 'character')}`);
    values += value.kind === 'list' ? value.items.length : value.kind === 'dict' ? value.entries.size : 0;
    if (values > KCL_LIMITS.outputValues)
      refuse(`has more than the limit of ${counted(KCL_LIMITS.outputValues, 'value')}`);
    if (value.kind === 'list') for (const item of value.items) if (isShown(item, options)) visit(item, depth + 1);
    if (value.kind !== 'dict') return;
    for (const [key, entry] of visibleEntries(value, options)) {
      characters += key.length;
      visit(entry.value, depth + 1);
    }
  };
  for (const document of documents) visit(document, 0);
}
