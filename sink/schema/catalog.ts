export interface PublicTable {
  readonly name: string;
  /** The columns by which its rows are listed. */
  readonly order: string;
  readonly meaning: string;
}

const ENTRIES: ReadonlyArray<readonly [name: string, order: string, meaning: string]> = [
  ['moving_average', 'source, date, place', "Each place's value, its 7-day average and that average's increase"],
  ['top_increase', 'source, date, rank, place', "Each day's ten fastest-rising 7-day averages"],
  ['monthly_trend', 'source, month, place', "The slope of each place's daily values in each month"],
  ['trend_cluster', 'source, month, method, slope DESC, place', "Each month's 50 highest slopes in 4 clusters"],
  ['continent_week', 'source, week, continent', 'Weekly statistics of the 100 steepest places, by continent'],
  ['cluster_fit', 'analysis, source, month, k, method', 'How tight each clustering is (WSSSE), by method'],
  ['incidence', 'source, date, place', "Each place's last 7 days, per 100,000 inhabitants, and their growth in a week"],
  ['nowcast', 'source, place, date', 'Where each of the latest values is expected to settle, with an 80% band'],
  ['nowcast_score', 'source, place, lag', 'How near past nowcasts came, beside the values as first reported'],
  ['italy_weekly', 'week', "Italy's mean daily recoveries and tests in each week"],
  ['italy_monthly', 'month', "Italy's monthly cases, tests, positivity, deaths and intensive care"],
  ['region_latest', 'region', "Each Italian region's latest state, per 100,000 inhabitants"],
  ['doses_per_centre', 'month, region', 'Doses per vaccination centre per day, by month and region'],
  ['coverage_forecast', 'month, region', "Each region's doses so far, with a forecast for the first of the next month"],
  ['coverage_cluster', 'month, method, k, region', 'Regions clustered on forecast doses per 100, for k = 2 to 5'],
  ['women_forecast', 'month, age, rank', 'The five regions with the most forecast doses for women, by age band'],
  ['coverage_by_region', 'region', 'Doses and coverage by region'],
  ['coverage_by_age', 'age', 'Doses and coverage by age band'],
  ['coverage_by_region_age', 'region, age', 'Doses and coverage by region and age band'],
  ['coverage_monthly', 'month', 'Monthly doses and cumulative coverage, beside intensive care'],
  ['supplier_share', 'age, supplier', "Each supplier's share of an age band's doses"],
  ['category_share', 'month, category', "Each category's share of a month's doses"],
  ['series', 'source', 'What each series counts, how often, and whose data it is'],
  ['place', 'source, place', "Each place's continent and population, and whether it sums others"],
  ['edition', 'id', 'Every edition loaded, with its origin and publication time'],
  ['revision', 'edition, place, date', 'Each value that a later edition changed or removed'],
  ['data_issue', 'source, file, line, date, kind, place, detail', "What was wrong or odd in each source's edition"],
];

export const PUBLIC_TABLES: readonly PublicTable[] = ENTRIES.map(([name, order, meaning]) => ({
  name,
  order,
  meaning,
}));

export function selectAll(table: PublicTable): string {
  return `SELECT * FROM ${table.name} ORDER BY ${table.order}`;
}
