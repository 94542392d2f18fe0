import type { Report } from '../model/report.js';
export declare function renderSarif({ findings }: Report): string;
