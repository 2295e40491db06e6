import type { Derivation, ResultSchema } from '../core/derivation.js';
import type { Recipe } from '../core/result.js';
import type { UserTable } from '../core/user-table.js';
import * as builtIn from './analyses/index.js';
import type { Analysis } from './analysis.js';

/** Raise it whenever the same input gives other results, so that unchanged files are replayed again. */
const ANALYSES_VERSION = 3;

export const ANALYSES: readonly Analysis[] = Object.values(builtIn);

const derivations = ANALYSES.flatMap(({ derivation }) => derivation ?? []);

function withPrerequisites(derivation: Derivation): Derivation[] {
  const feeds = (other: Derivation): boolean => other.writes.some((table) => derivation.reads?.includes(table));
  return [
    ...derivations.filter((other) => other !== derivation && feeds(other)).flatMap(withPrerequisites),
    derivation,
  ];
}

export const RESULT_SCHEMA: ResultSchema = {
  tables: ANALYSES.flatMap(({ tables = [], derivation }) => [...tables, ...(derivation?.writes ?? [])]),
  views: ANALYSES.flatMap(({ views = [] }) => views),
  derivations: [...new Set(derivations.flatMap(withPrerequisites))],
};

export function recipeOf(userTables: readonly UserTable[]): Recipe {
  return { analysesVersion: ANALYSES_VERSION, tables: RESULT_SCHEMA.tables.map(({ name }) => name), userTables };
}
