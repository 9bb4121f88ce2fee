import { type Static, Type } from '@sinclair/typebox';
import { Choice, Closed, Share } from '../../../support/schema.js';

export const NetworkSchema = Closed(
  {
    sites: Type.Integer({
      minimum: 2,
      maximum: 10_000,
      description: 'How many sites there are, a server included. They are numbered from 0.',
    }),
    scenario: Type.Optional(
      Choice(
        ['symmetric', 'server'],
        'symmetric, unless given: primary copies are spread over all sites. server: site 0 holds them all and makes no requests.',
      ),
    ),
    readShare: Type.Optional(
      Share('The share of references that are reads. Unless given, each part keeps its own reads and writes.'),
    ),
    locality: Type.Optional(
      Type.Number({
        minimum: 0,
        exclusiveMaximum: 1,
        description:
          "Easton's locality: the chance that a file's next reference stays at the site of its last, and is not drawn afresh. 0 unless given.",
      }),
    ),
    primaryShare: Type.Optional(
      Share(
        "In the symmetric scenario, the share of a file's references that come from its primary site. 1 / sites unless given.",
      ),
    ),
  },
  'Spreads the events of the other sections over the sites of a network, in the `site` column.',
);
export type Network = Static<typeof NetworkSchema>;

/** The site that holds every primary copy in the server scenario. */
export const SERVER_SITE = 0;

export function primaryShareOf({ sites, scenario, primaryShare = 1 / sites }: Network): number {
  return scenario === 'server' ? 0 : primaryShare;
}
