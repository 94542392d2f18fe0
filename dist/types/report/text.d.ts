import type { Report } from '../model/report.js';
interface TextOptions {
    readonly colour: boolean;
    /** Default: all of them. */
    readonly mostFindings?: number;
}
export declare function renderText(report: Report, { colour, mostFindings }: TextOptions): string;
export {};
