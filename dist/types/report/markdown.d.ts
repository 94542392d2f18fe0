import type { Report, UsedWaiver, VersionRow } from '../model/report.js';
import { type Locate } from './markdown-finding.js';
/** A changelog: changes go by their impact, so a break that a version bump covers still comes first. */
export declare function renderMarkdown(report: Report): string;
export declare function versionRow(row: VersionRow, report: Report, locate: Locate): string;
export declare function versionTable(rows: readonly string[]): string;
export declare function waiverItem(waiver: UsedWaiver): string;
