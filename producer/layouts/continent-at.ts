import { featuresContaining } from '@rapideditor/country-coder';

const M49_REGIONS: Readonly<Record<string, string>> = {
  '002': 'Africa',
  '019': 'America',
  '142': 'Asia',
  '150': 'Europe',
  '009': 'Oceania',
};

/** The UN M49 region of the territory at a point, with all Russia in Europe. Ships are put at 0,0. */
export function continentAt(latitude: number, longitude: number): string {
  if (!Number.isFinite(latitude + longitude) || (latitude === 0 && longitude === 0)) return 'Other';
  const areas = featuresContaining([longitude, latitude]).map((feature) => feature.properties);
  if (areas.some((area) => area.iso1A2 === 'RU')) return 'Europe';
  return areas.map((area) => M49_REGIONS[area.m49 ?? '']).find(Boolean) ?? 'Other';
}
