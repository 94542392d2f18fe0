import type { Replay, ReplayedCommit } from '../model/replay.js';
/** "3 of 50 commits fail, 2 pass with warnings and 45 pass". */
export declare function describeTotals({ totals: { commits, failed, warned, passed, unchecked } }: Replay): string;
export declare function replayLine(each: ReplayedCommit): string;
export declare function renderReplay(replay: Replay, format?: 'text' | 'markdown' | 'json'): string;
