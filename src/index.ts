export { audit } from './commands/audit.js';
export { check } from './commands/check.js';
export type { AuditOptions, CheckOptions, ResolveOptions, ValidateOptions } from './commands/options.js';
