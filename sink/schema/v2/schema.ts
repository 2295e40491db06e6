// Every view keeps to SQL that DuckDB reads too, and means the same by: no CROSS JOIN … ON, and no division by zero.
import { INCIDENCE_VIEWS } from './incidence-views.js';
import { ITALY_VIEWS } from './italy-views.js';
import { PLANNER_HINTS } from './planner-hints.js';
import { PROVENANCE_VIEWS } from './provenance-views.js';
import { SERIES_VIEWS } from './series-views.js';
import { TABLES } from './tables.js';

export const SCHEMA = TABLES + SERIES_VIEWS + ITALY_VIEWS + INCIDENCE_VIEWS + PROVENANCE_VIEWS + PLANNER_HINTS;
