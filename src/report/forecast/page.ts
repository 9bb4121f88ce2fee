import type { Forecast } from '../../forecast/forecast-result.js';
import { asShown } from '../hide-names.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { forecastAnswer } from './answer.js';
import { linesOf } from './words.js';

export function writeForecastReport(given: Forecast, path: string, page: PageOptions): Promise<void> {
  const { forecast, cautions } = asShown({ forecast: given }, page);
  const years = linesOf(forecast)[0].length;
  const title = `Forecast for ${titleOf(forecast.trace)}`;
  const subtitle = `What to buy for the next ${years === 1 ? 'year' : `${years} years`}.`;
  return writePage({ ...forecastAnswer(forecast), title, subtitle, cautions }, path, page);
}
