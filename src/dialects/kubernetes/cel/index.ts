// CEL rules. This module is imported on demand, since it brings the library with it.
import type { translateRules } from './translate.js';
import type { validateRules } from './validate.js';

export { translateRules } from './translate.js';
export { validateRules } from './validate.js';

export interface Cel {
  readonly translateRules: typeof translateRules;
  readonly validateRules: typeof validateRules;
}
