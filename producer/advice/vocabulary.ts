// What publishers call things. The patterns are for the `wordsOf` a name, but for the last two.

/** A name as lower-case words: `newCases_7d` is `new cases 7d`. */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[_.\s-]+/g, ' ')
    .toLowerCase();
}

export const DATE = /dat[aeu]|\bday|fecha|jour|ending|\bas of|issue|\btime|yyyy/;
export const WEEK = /week(?!ly)|woche|semaine|semana|settimana|\b[ek]?w\b|\bwk\b/;
export const YEAR = /year|jahr|\bann[oé]|a[ñn]o\b|\byr\b/;
export const REPORTED = /report|notif|melde/;
export const PUBLISHED = /as of|issue|updat|release|publi|version|vintage|snapshot|datenstand/;
export const PLACE =
  /countr|state\b|estado|r[eé]gi[oó]n|count(y|ies)|provin|location|place|town|city|district|area|jurisd|admin|\badm ?\d|land\b|kreis|[ck]anton|comm?une|gemeen|munici|entity|\bgeo|\bdep\b|d[eé]parta?e?ment|\bzone|island|prefect|borough|territor|parish|shire|oblast|\bsite\b|fips/;
export const CODE = /\b(u?id|code\d?|fips|iso\d?|cod\w*|key|abbreviation|zip|index|case (no|nr|number))\b/;
/** Such a column says what each row counts, so its kinds are never added up. */
export const METRIC =
  /metric|indicator|measure|variable|type|outcome|pathogen|virus|disease|erkrankung|status|target|signal|resolution|\bunit\b/;
/** Such a column splits the people of a place, so its parts add up. */
export const STRATUM = /\bage|alter|\beta\b|edad|sex|sesso|gender|geschlecht|race|ethnic/;
export const NO_MEASURE = /\b(lat|latitude|long?|lng|longitude|year|month|day|week|epiweek|age|sexe?|gender|lag)$/;
export const POPULATION =
  /^(total )?pop(ulation|ulation \d+| ?data.*| ?\d+)?$|^bev(ö|oe)lkerung|^einwohner|^inhabitants/;
/** Values that cannot be added up, whether or not they have been rounded. */
export const LEVEL =
  /\brates\b|(?<!mode|accu|sepa)rate\b|inzidenz|\btaux|\btasa|percent|\bpct|%|\bper ?(\d|cent|mil|thous|capita)|\b10+ ?k\b|\bprop\b|proportion|positivity|prevalence|average|\bavg|\bmean\b|smoothed|\bcurrent|occup/;
export const CUMULATIVE = /[ck]umul|\bcum\b|running total|\bto date\b/;
/** This may mean the total so far, or that of all ages. */
export const TOTAL_OF = /\b(totale?|tot|gesamt)\b/;
/** The column that most users want, if a file has just one of its kind. The likeliest first. */
export const MAIN_VALUES = [
  /^(new|daily) ?(cases|confirmed)$|^cases (new|daily)$|f(ä|ae)lle neu|^anzahl ?f(a|ä|ae)ll|^nuovi positivi/,
  /\bcas(es?|i|os)\b|confirmed|\bf(a|ä|ae)ll|\bpositive?s?\b/,
  /\bvalue\b|^observation$|^counts?$/,
];
/** What else a file counts. */
export const MEASURE =
  /\b(counts?|number|new|daily|ili|icu|active|tests?|tested|pcr)\b|anzahl|total|death|dece|admi[st]|visits|hosp|recover|vacc|dose|patients|negative|suspect|probable/;

/** A cell that may name the stratum which holds all the others. */
export const LIKE_TOTAL =
  /^((all|alle|total[ei]?|tot|totaal|overall|both|(ins)?gesamt|tous|todos|national|bundesweit)\b|00\+$)/i;
/** One that can mean nothing else, unlike `All Saints` or `National Capital Region`. */
export const TOTAL = new RegExp(`${LIKE_TOTAL.source}( (ages|regions|states|areas|districts|counties))?$`, 'i');
