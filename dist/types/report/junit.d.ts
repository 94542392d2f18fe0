import type { Report } from '../model/report.js';
export declare function renderJunit(report: Report): string;
