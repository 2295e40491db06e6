/** Each region's name here, by its code in the vaccine files. */
export const REGIONS: Readonly<Record<string, string>> = {
  ABR: 'Abruzzo',
  BAS: 'Basilicata',
  PAB: 'Bolzano',
  CAL: 'Calabria',
  CAM: 'Campania',
  EMR: 'Emilia-Romagna',
  FVG: 'Friuli Venezia Giulia',
  LAZ: 'Lazio',
  LIG: 'Liguria',
  LOM: 'Lombardia',
  MAR: 'Marche',
  MOL: 'Molise',
  PIE: 'Piemonte',
  PUG: 'Puglia',
  SAR: 'Sardegna',
  SIC: 'Sicilia',
  TOS: 'Toscana',
  PAT: 'Trento',
  UMB: 'Umbria',
  VDA: "Valle d'Aosta",
  VEN: 'Veneto',
};

export function lettersOf(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
}

const BY_LETTERS = new Map<string, string>([
  ...Object.entries(REGIONS).flatMap(([code, name]) => [
    [lettersOf(code), name] as const,
    [lettersOf(name), name] as const,
  ]),
  ['bol', REGIONS.PAB],
  ['tre', REGIONS.PAT],
  ['friulivg', REGIONS.FVG],
]);

/** These come with titles and second languages: "P.A. Trento", "Provincia Autonoma Bolzano / Bozen". */
const BY_FRAGMENT: ReadonlyArray<readonly [RegExp, string]> = [
  [/bolzano|bozen/, REGIONS.PAB],
  [/trento/, REGIONS.PAT],
  [/daost[ae]/, REGIONS.VDA],
];

/** The one name of the region that a code or spelling stands for. */
export function regionNamed(text: string): string | undefined {
  const letters = lettersOf(text);
  return BY_LETTERS.get(letters) ?? BY_FRAGMENT.find(([fragment]) => fragment.test(letters))?.[1];
}
