// What publishers call things. Each pattern but the last two is for the `wordsOf` a name.

/** A name as lower-case words: `newCases_7d` is `new cases 7d`. */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[_.\s-]+/g, ' ')
    .toLowerCase();
}

export const DATE = /dat[aeu]|\bday|fecha|jour|ending|\bas of|issue|\btime/;
export const WEEK = /week|woche|semaine|semana|settimana|\b[ek]?w\b|\bwk\b/;
export const YEAR = /year|jahr|\bann[oé]|a[ñn]o\b|\byr\b/;
export const REPORT = /report|notif|melde/;
export const PLACE =
  /countr|state\b|region|count(y|ies)|provin|location|place|town|city|district|area|jurisd|admin|\badm ?\d|land\b|kreis|canton|comune|munici|entity|\bgeo|\bdep\b|\bzone|island|prefect|borough/;
export const CODE = /\b(u?id|code\d?|fips|iso\d?|cod\w+|key|abbreviation|zip|index)\b/;
/** Such a column says what each row counts, so its kinds are never added up. */
export const METRIC = /metric|indicator|measure|variable|type|outcome|pathogen|disease|status|target|signal|resolution/;
/** Such a column splits the people of a place, so its parts add up. */
export const STRATUM = /\bage|alter|\beta\b|edad|sex|sesso|gender|geschlecht|race|ethnic/;
export const NO_MEASURE = /\b(lat|latitude|long?|lng|longitude|year|month|day|week|epiweek|age|lag)$/;
export const POPULATION = /^pop(ulation|ulation \d+| ?data.*| ?\d+)?$|bev(ö|oe)lkerung|einwohner|inhabitants/;
export const RATE =
  /\brates?\b|rate$|inzidenz|percent|\bpct|%|\bper ?(\d|cent|mil|thous|capita)|\d\d ?k\b|\bprop\b|proportion|positivity/;
export const CUMULATIVE = /[ck]umul|\bcum\b|running total|\bto date\b/;
/** This may mean the total so far, or that of all ages. */
export const TOTAL_OF = /\b(totale?|tot|gesamt)\b/;
/** The likeliest first. */
export const MEASURES = [
  /^(new|daily) ?(cases|confirmed)$|f(ä|ae)lle neu|^anzahl ?f(a|ä|ae)ll|^nuovi positivi/,
  /\bcas(es?|i|os)\b|confirmed|f(a|ä|ae)ll|\bpositive?s?\b|\bili/,
  /value|\bcounts?\b|number|anzahl|total|death|admis|observation|visits/,
];

/** A cell that names the stratum or the place which holds all the others. */
export const TOTAL_TEXT =
  /^((all|alle|total[ei]?|tot|totaal|overall|both|(ins)?gesamt|tous|todos|national|bundesweit)\b|00\+$)/i;
