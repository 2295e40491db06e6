import { RESULT_SCHEMA } from '../../processor/registry.js';
import { builtInViews } from '../../sink/schema/catalog.js';

export const PUBLIC_TABLES = builtInViews(RESULT_SCHEMA).filter(({ meaning }) => meaning);
