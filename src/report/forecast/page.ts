import type { Forecast, ForecastYear } from '../../forecast/forecast-result.js';
import { formatNumber, formatSize } from '../../support/units.js';
import { asShown } from '../hide-names.js';
import type { Axis } from '../html/axes.js';
import { chart, endsOf } from '../html/chart.js';
import { type Advice, decisionBlock, type KeyFigure, keyFigure } from '../html/decision.js';
import { grid, paragraph, section } from '../html/markup.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { table } from '../html/table.js';
import { forecastColumns } from './answer.js';
import { basisOf, forecastInWords, formatCost, headingOf, type Line, linesOf, notesOn, totalCostOf } from './words.js';

const YEAR: Axis = { label: 'Year', field: 'year', unit: 'count' };

type Field = 'files' | 'bytes' | 'capacity' | 'drives' | 'cost';

/** Writes a forecast as an HTML page: what to buy, and then each figure by year, with its range as a band. */
export function writeForecastReport(given: Forecast, path: string, page: PageOptions): Promise<void> {
  const { forecast, cautions } = asShown({ forecast: given }, page);
  const lines = linesOf(forecast);
  const [first] = lines;
  const { today } = forecast;
  const body = [
    decisionBlock({
      answer: forecastInWords(forecast),
      figures: lines.length === 1 ? figuresOf(first) : [dataFigure(first), ...lines.map(totalFigure)],
      notes: basisOf(forecast),
      cautions,
    }),
    ...lines.map((line) => {
      const [{ currency, hierarchy }] = line;
      return section(
        headingOf(line),
        grid(
          bandChart(line, 'capacity', hierarchy === undefined ? 'Disk' : 'First tier', 'bytes'),
          bandChart(line, 'drives', 'Tape drives', 'count'),
          bandChart(line, 'cost', `Cost in ${currency || 'all'}`, 'number'),
        ),
        table(line, forecastColumns(line)),
        ...notesOn(line).map((note) => paragraph(note, 'note')),
      );
    }),
    section(
      'The data',
      grid(
        bandChart(first, 'bytes', 'Data', 'bytes', today.bytes),
        bandChart(first, 'files', 'Files', 'number', today.files),
      ),
    ),
  ];
  const subtitle = `What to buy for the next ${first.length === 1 ? 'year' : `${first.length} years`}.`;
  return writePage({ title: `Forecast for ${titleOf(forecast.trace)}`, subtitle, body }, path, page);
}

function dataFigure(line: Line): KeyFigure {
  const { year, bytes, range } = line[line.length - 1];
  return keyFigure(`Data after year ${year}`, bytes, formatSize, range?.bytes);
}

function totalFigure(line: Line): KeyFigure | undefined {
  const total = totalCostOf(line);
  const money = (cost: number) => formatCost(cost, line[0].currency);
  return total && { ...keyFigure('Cost in all', total.cost, money, total.range), detail: headingOf(line) };
}

function figuresOf(line: Line): Advice['figures'] {
  const { year, capacity, drives, hierarchy, range } = line[line.length - 1];
  return [
    dataFigure(line),
    capacity !== null &&
      keyFigure(
        `${hierarchy === undefined ? 'Disk' : 'First tier'} in year ${year}`,
        capacity,
        formatSize,
        range?.capacity,
      ),
    typeof drives === 'number' && keyFigure(`Tape drives in year ${year}`, drives, formatNumber, range?.drives),
    totalFigure(line),
  ];
}

function bandChart(line: Line, field: Field, label: string, unit: Axis['unit'], today?: number) {
  const pointOf = ({ year, range, [field]: value }: ForecastYear) => ({
    x: year,
    y: value ?? Number.NaN,
    ...endsOf(range?.[field]),
  });
  const start = today === undefined ? [] : [{ x: 0, y: today, ...endsOf(line[0].range && [today, today]) }];
  return chart({
    title: `${label} by year`,
    note: line[0].range?.[field] ? 'The band is the likely range.' : '',
    x: YEAR,
    y: { label, field, unit },
    series: [{ name: '', look: 0, style: 'band', points: [...start, ...line.map(pointOf)] }],
  });
}
