import type { Report } from '../model/report.js';
/** GitLab's code quality report, which is a subset of the Code Climate format. */
export declare function renderGitlab({ findings }: Report): string;
