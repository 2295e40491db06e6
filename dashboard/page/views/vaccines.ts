import { SOURCE } from '../../../core/edition.js';
import { notLoaded } from '../not-loaded.js';
import { commandFor, loadedOf } from '../sources.js';
import { campaignFigures } from './vaccine-campaign.js';
import { monthFigures } from './vaccine-month.js';
import type { View } from './view.js';

export const vaccines: View = {
  name: 'vaccines',
  title: 'Vaccines',
  summary: 'Italy’s campaign: a month’s pace and forecasts, and the coverage so far.',
  isLive: true,
  sources: (overview) => loadedOf(overview, [SOURCE.vaccineDoses, SOURCE.vaccineSummary]),
  showsOneSource: false,
  async render(overview) {
    if (this.sources(overview).length === 0) {
      return [
        notLoaded(overview, {
          title: 'No vaccine files',
          needs: 'the files of doses given',
          command: commandFor(SOURCE.vaccineDoses),
        }),
      ];
    }
    return (await Promise.all([monthFigures(overview), campaignFigures(overview)])).flat();
  },
};
