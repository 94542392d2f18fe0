import fc from 'fast-check';
import { runs } from '../support/property.js';

export const FUZZ = runs(500);

/** One of the samples, with a few runs of characters replaced by one of the pieces. */
export function mutationsOf(samples: string[], pieces: string[]) {
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...pieces));
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 })).map(([sample, edits]) =>
    edits.reduce((text, [position, length, piece]) => {
      const at = position % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + length);
    }, sample),
  );
}
