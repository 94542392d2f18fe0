import { compozy } from './compozy/index.js';
import { datasheet } from './datasheet/index.js';
import type { Dialect } from './dialect.js';
import { jsonSchema } from './json-schema/index.js';
import { kcl } from './kcl/index.js';
import { kubernetes } from './kubernetes/index.js';
import { okyline } from './okyline/index.js';

/** A file that two of them recognise belongs to the first. */
export const DIALECTS: readonly Dialect[] = [kcl, okyline, kubernetes, jsonSchema, datasheet, compozy];
