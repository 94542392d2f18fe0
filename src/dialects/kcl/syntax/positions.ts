import { getOrAdd } from '../../../model/collections.js';
import type { Range } from '../../../model/origin.js';
import { LineIndex } from '../../../syntax/line-index.js';
import type { KclFile, Span } from './ast.js';

type SourceText = Pick<KclFile, 'path' | 'text'>;

const indexes = new WeakMap<SourceText, LineIndex>();

export function rangeOf(file: SourceText, { start, end }: Span): Range {
  return getOrAdd(indexes, file, () => new LineIndex(file)).origin(start, end);
}
