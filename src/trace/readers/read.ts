import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { noteInputs } from '../../support/output-guard.js';
import { raiseCaution, reportPass } from '../../support/running-call.js';
import type { EventBatch } from '../batch.js';
import { type Trace, traceOfRows } from '../trace.js';
import { mustTakeTurns, rowsInListOrder } from './archives/stored-order.js';
import { formatNamed, isOwnFormat } from './descriptions/catalogue.js';
import { listInputs } from './list-inputs.js';
import { listingThenLog } from './listings/join-log.js';
import { Listing } from './listings/listing.js';
import { type TraceFile, withInventories } from './listings/s3-inventory.js';
import { Moves } from './logs/moves.js';
import { withoutRedelivered } from './logs/redelivered.js';
import { settleRequests } from './logs/settle-requests.js';
import { mergeByTime } from './merge.js';
import { openSource } from './open-source.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import { inputName } from './raw-chunks.js';
import type { ReadLog, ReadReport } from './read-log.js';
import { newPass, type ReadPass } from './read-pass.js';
import { NO_SIZE } from './requests.js';
import { sortByTime } from './sort.js';
import { type Survey, surveyInputs } from './survey.js';
import { type Extremes, TimeOutliers } from './time-outliers.js';

/** More inputs than this are read one after another and sorted, which gives the same order with one file open. */
const MAX_OPEN_INPUTS = 16;
const READING = 'Reading the trace';

/**
 * Opens trace files, folders and archives of them, or standard input for `-`, merged by time. Formats are told from the content.
 * It reads every file in a folder, so what a user names goes through `openTrace` first.
 * `onReport` is called once, when the trace has first been read to its end.
 */
export async function readTrace(
  paths: string | readonly (string | TraceFile)[],
  options: ReadOptions = {},
  onReport?: (report: ReadReport) => void,
): Promise<Trace> {
  checkReadOptions(options);
  const named = [paths].flat();
  const given = named.map((input) => (typeof input === 'string' ? input : input.path));
  const scans = named.filter((input) => typeof input !== 'string');
  const format = await formatNamed(options.format);
  const inputs = await listInputs(named.filter((input) => typeof input === 'string'));
  const files = [...scans, ...(await withInventories(inputs))];
  const name = inputName(given[0]) + (given.length > 1 ? ` and ${given.length - 1} more` : '');
  const origins = [...given, ...[...inputs, ...files].map(({ origin }) => origin)];
  const sources = [...new Set(format && isOwnFormat(format.name) ? [...origins, format.name] : origins)];
  noteInputs(sources);
  let firstPass: ReadPass | undefined = newPass(options, format);
  const survey = await surveyInputs(name, files, firstPass);
  raiseCautions(survey.log);
  let report = onReport;
  let extremes: Extremes | undefined;
  return traceOfRows({
    name,
    columns: survey.columns,
    paths: sources,
    repeatable: survey.pipes.size === 0 && scans.length === 0,
    namesBeginWithBucket: survey.namesBeginWithBucket,
    namesAreLiteral: survey.listings.some(({ scan }) => !scan),
    placeOf: (time) => extremes?.placeOf(time),
    async *rows() {
      if (!firstPass && survey.pipes.size > 0) throw new InputError(`${name} is a pipe, and can be read only once.`);
      const pass = firstPass ?? newPass(options, format);
      firstPass = undefined;
      if (survey.hasRequests) pass.standIns.size = NO_SIZE;
      const outliers = new TimeOutliers();
      for await (const batch of allRows(survey, pass)) {
        outliers.consume(batch);
        pass.log.events += batch.length;
        if (survey.pipes.size > 0) reportPass(READING, pass.log.events, Number.NaN);
        yield batch;
      }
      extremes = pass.log.extremes;
      raiseCautions(pass.log);
      outliers.caution((time) => extremes?.placeOf(time));
      report?.(pass.log.report());
      report = undefined;
    },
  });
}

function raiseCautions({ cautions }: ReadLog): void {
  for (const detail of cautions.values()) raiseCaution({ kind: 'unused-column', detail });
}

async function* allRows(survey: Survey, pass: ReadPass): AsyncIterable<EventBatch> {
  const { listings, logs, copies, pipes } = survey;
  const { labels } = pass;
  const onBytes = progressThrough(survey);
  const [firstCopy] = copies;
  if (firstCopy) {
    const others = copies.size > 1 ? ` So were other copies, ${copies.size} in all.` : '';
    pass.log.warn(firstCopy[0].name, `it was left out, since ${firstCopy[1].name} has all its records.${others}`);
  }
  async function* rowsOf(file: TraceFile): AsyncIterable<EventBatch> {
    const source = file.isPipe
      ? pipes.get(file)
      : (file.scan?.(labels) ?? (await openSource(await file.open(onBytes), pass, file.format)));
    if (file.note) pass.log.warn(file.name, file.note);
    if (source) yield* source.rows;
    else pass.log.warn(file.name, 'it is empty.');
  }
  const kept = new Set(survey.columns);
  // Until they are settled, a request's identity travels in `born`, and its portion in `parts`.
  if (survey.hasIdentities) kept.add('born');
  if (survey.hasRequests) kept.add('parts');
  const mustSort = survey.isUnsorted || logs.length > MAX_OPEN_INPUTS || mustTakeTurns(logs);
  let events: AsyncIterable<EventBatch>;
  if (mustSort) events = sortByTime(rowsInListOrder(logs, rowsOf, kept, labels), kept, labels);
  else events = logs.length === 1 ? rowsOf(logs[0]) : mergeByTime(logs.map(rowsOf), labels);
  if (survey.hasIdentities) events = withoutRedelivered(events, pass);
  const moves = new Moves(listings.length > 0);
  if (survey.hasMoves) events = moves.follow(events, labels);
  if (listings.length === 0) return yield* survey.hasRequests ? settleRequests(events, pass) : events;

  const columns = new Set([...kept, 'born' as const, 'seen' as const]);
  const listing = new Listing(listings, kept, pass);
  try {
    await listing.load(rowsOf, survey.mayHideFolders);
    yield* listingThenLog(listing, events, moves, columns, pass);
  } finally {
    listing.close();
  }
}

/** Progress is counted in bytes where all inputs are files, and else in events. */
function progressThrough({ listings, logs, pipes }: Survey): ((bytes: number) => void) | undefined {
  if (pipes.size > 0) return undefined;
  const total = sum([...listings, ...logs].map(({ length = 0 }) => length));
  let done = 0;
  return (bytes) => {
    done += bytes;
    reportPass(READING, done, total);
  };
}
