import type { Forecast } from '../../forecast/forecast-result.js';
import { type Line, linesOf } from '../../forecast/lines.js';
import { FILES } from '../../support/size-unit.js';
import { formatNumber } from '../../support/units.js';
import { type Advice, type Content, chart, grid, type KeyFigure, note, section } from '../answer.js';
import { type Axis, endsOf, only } from '../chart.js';
import { asShown } from '../hide-names.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { keyFigure, rangeNote } from '../ranges.js';
import { ifInFiles } from '../words.js';
import { orderTable, yearTable } from './answer.js';
import { CostSection } from './cost-section.js';
import { factsSection } from './facts-section.js';
import { diskName, forecastUnit, headingOf, yearAxis, yearName } from './names.js';
import { dataInWords, lineInWords, notesOn, ownedInWords } from './words.js';

/** Only `CostSection` shows costs, so that none goes stale when the reader changes a price. */
export function writeForecastReport(given: Forecast, path: string, page: PageOptions): Promise<void> {
  const { forecast, cautions } = asShown({ forecast: given }, page);
  const lines = linesOf(forecast);
  const costs = new CostSection(forecast);
  const [first, last] = [lines[0][0], lines[0][lines[0].length - 1]].map((year) => yearName(year, forecast));
  const needs = lines.map((line) => lineInWords(line, forecast));
  const isAlone = lines.length === 1;
  const ofLines = lines.map((line) => lineSection(line, forecast));
  return writePage(
    {
      title: `Forecast for ${titleOf(forecast.trace)}`,
      subtitle: `What to buy for ${first === last ? first : `${first} to ${last}`}.`,
      headline: [dataInWords(forecast), ...(isAlone ? needs : []), ...ifInFiles(forecastUnit(forecast), true)],
      opening: costs.opening(),
      figures: isAlone ? figuresOf(lines[0], forecast) : [],
      notes: [...(isAlone ? [] : needs), ownedInWords(forecast), rangeNote(forecast.results)].map(withoutFlags),
      cautions: cautions.map(({ code, message }) => ({ code, message: withoutFlags(message) })),
      details: () => [
        ...(isAlone ? [ofLines, costs.details()] : [costs.details(), ofLines]),
        dataSection(lines[0], forecast),
        factsSection(forecast),
      ],
      scripts: ['edit-prices'],
    },
    path,
    page,
  );
}

/** The page is for whoever signs the order, to whom advice on a command line says nothing. */
function withoutFlags(text: string): string {
  return text
    .split(/(?<=\.) /)
    .filter((sentence) => !/(^|[ "])--[a-z]/.test(sentence))
    .join(' ');
}

function figuresOf(line: Line, forecast: Forecast): Advice['figures'] {
  const last = line[line.length - 1];
  const { format } = forecastUnit(forecast);
  const figure = (label: string, field: Field, show = format): KeyFigure | false => {
    const value = last[field];
    return (
      typeof value === 'number' && keyFigure(`${label} ${yearName(last, forecast)}`, value, show, last.range?.[field])
    );
  };
  return [
    figure('Data after', 'bytes'),
    figure(`${diskName(line)} in`, 'capacity'),
    figure('Tape drives in', 'drives', formatNumber),
    figure('Cartridges in', 'cartridges', formatNumber),
  ];
}

function lineSection(line: Line, forecast: Forecast): Content {
  const charts = grid(
    bandChart(line, forecast, 'capacity', diskName(line), forecastUnit(forecast).name),
    bandChart(line, forecast, 'drives', 'Tape drives', 'count'),
  );
  const notes = notesOn(line, forecast).map(withoutFlags).map(note);
  return section(
    headingOf(line, forecast),
    orderTable(line, forecast),
    charts,
    yearTable(line, forecast, false),
    notes,
  );
}

function dataSection(line: Line, forecast: Forecast): Content {
  const { today } = forecast;
  const unit = forecastUnit(forecast);
  const charts = grid(
    unit !== FILES && bandChart(line, forecast, 'bytes', 'Data', unit.name, today.bytes),
    today.files > 0 && bandChart(line, forecast, 'files', 'Files', 'number', today.files),
  );
  return section('The data at the end of each year', charts);
}

type Field = 'files' | 'bytes' | 'capacity' | 'drives' | 'cartridges';

function bandChart(line: Line, forecast: Forecast, field: Field, label: string, unit: Axis['unit'], today?: number) {
  const [{ calendarYear, range }] = line;
  const points = line.map((year) => ({
    x: year.calendarYear,
    y: year[field] ?? Number.NaN,
    ...endsOf(year.range?.[field]),
  }));
  const start = today === undefined ? [] : [{ x: calendarYear - 1, y: today, ...endsOf(range && [today, today]) }];
  return chart({
    title: `${label} by year`,
    note: range?.[field] ? 'The band is the likely range.' : '',
    x: yearAxis(forecast),
    y: { label, field, unit },
    series: only('band', [...start, ...points]),
  });
}
