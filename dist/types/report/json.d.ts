import type { Report } from '../model/report.js';
export declare function renderJson(report: Report): string;
export declare function jsonDocument(value: unknown): string;
