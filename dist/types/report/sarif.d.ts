import type { Report } from '../model/report.js';
/** Accepted changes are left out, because code scanning ignores `suppressions` and opens an alert for every result. */
export declare function renderSarif(report: Report): string;
