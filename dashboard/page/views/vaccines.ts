import { SOURCE } from '../../../core/edition.js';
import { notLoaded } from '../figure.js';
import { commandFor } from '../sources.js';
import { campaignFigures } from './vaccine-campaign.js';
import { monthFigures } from './vaccine-month.js';
import { hasAny, type View } from './view.js';

export const vaccines: View = {
  name: 'vaccines',
  title: 'Vaccines',
  summary: 'Italy’s campaign: a month’s pace and forecasts, and the coverage so far.',
  isLive: true,
  async render(overview) {
    if (!hasAny(overview, [SOURCE.vaccineDoses, SOURCE.vaccineSummary])) {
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
