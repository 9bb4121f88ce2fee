import type { SiteCounts } from '../replication/protocol-run.js';
import { PROTOCOLS } from '../replication/protocols/index.js';
import type { Replication, ReplicationResult } from '../replication/replicate.js';
import { formatNumber } from '../support/units.js';
import { type Column, type Printable, table } from './answer.js';
import { methodList } from './lists.js';
import { counted, least } from './words.js';

type Named = Pick<ReplicationResult, 'protocol' | 'parameters'>;

const PROTOCOL_COLUMN: Column<Named> = {
  title: 'Protocol',
  text: true,
  cell: ({ protocol, parameters }) =>
    [protocol.split(':')[0], ...Object.entries(parameters).map((entry) => entry.join('='))].join(':'),
};

const count = <Field extends string>(title: string, field: Field): Column<Record<Field, number>> => ({
  title,
  cell: (row) => formatNumber(row[field]),
});

const rate = <Field extends string>(title: string, field: Field): Column<Record<Field, number | null>> => ({
  title,
  cell: (row) => row[field]?.toFixed(4) ?? '-',
});

const COLUMNS: Column<ReplicationResult>[] = [
  PROTOCOL_COLUMN,
  { ...count('Operations', 'operations'), lesser: 3 },
  { ...count('Transfers', 'transfers'), lesser: 2 },
  rate('Transfers each', 'transfersPerOperation'),
  rate('By formula', 'analyticTransfersPerOperation'),
  { ...count('Messages', 'messages'), lesser: 2 },
  rate('Messages each', 'messagesPerOperation'),
  rate('By formula', 'analyticMessagesPerOperation'),
  rate('Replicas a file', 'meanReplicas'),
  rate('By formula', 'analyticMeanReplicas'),
];

const SITE_COLUMNS: Column<Named & SiteCounts>[] = [
  PROTOCOL_COLUMN,
  { title: 'Site', text: true, cell: ({ site }) => site },
  count('Operations', 'operations'),
  count('Transfers in', 'transfers'),
  count('Transfers out', 'transfersSent'),
  count('Messages in', 'messages'),
  count('Messages out', 'messagesSent'),
  count('Replicas at end', 'replicas'),
];

function headlineOf({ results, model }: Replication): string {
  if (results[0].operations === 0) return 'There is no read or write to count.';
  const best = least(results, ({ transfers, messages }) => transfers + messages / (messages + 1));
  const each = (count: number) => formatNumber((100 * count) / best.operations);
  const fewest = results.length > 1 ? ', and no other protocol makes fewer transfers' : '';
  return (
    `Among ${counted(model.sites, 'site')}, ${PROTOCOL_COLUMN.cell(best)} makes ${each(best.transfers)} file transfers ` +
    `and ${each(best.messages)} messages for every 100 reads and writes${fewest}.`
  );
}

/** A row for each protocol, or with `perSite` for each protocol and site. JSON always has both. */
export function replicationAnswer(replication: Replication, perSite: boolean): Printable {
  const { results, model } = replication;
  const siteRows = results.flatMap(({ protocol, parameters, sites }) =>
    sites.map((site) => ({ protocol, ...site, parameters })),
  );
  const [reads, primary, locality] = [model.readShare, model.primaryShare, model.locality].map((share) =>
    Number(share.toFixed(4)),
  );
  const basis = `${model.sites} sites, read share ${reads}, primary share ${primary} and locality ${locality}`;
  return {
    json: replication,
    headline: [headlineOf(replication)],
    rows: perSite ? siteRows : results.map(({ sites, ...total }) => total),
    details: () => [
      perSite && table(siteRows, SITE_COLUMNS),
      table(results, COLUMNS),
      `The formulas are Tichy and Ruan's, for ${basis}.`,
    ],
  };
}

export function protocolList(): Printable {
  return methodList('protocols', PROTOCOLS);
}
