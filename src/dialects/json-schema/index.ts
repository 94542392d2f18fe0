import type { OpenWorkspace } from '../dialect.js';
import { JsonSchemaWorkspace } from './workspace.js';

export const openWorkspace: OpenWorkspace = (snapshot, settings) => new JsonSchemaWorkspace(snapshot, settings);
