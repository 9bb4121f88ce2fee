import { expect, it } from 'vitest';
import { generate } from '../../src/model/generate.js';
import { replicate } from '../../src/replication/replicate.js';
import { loadProfile } from '../../src/verify/open-profile.js';
import { allEvents } from '../helpers/events.js';

const slac = async (set) => allEvents(generate(await loadProfile('slac-1977', { days: 10, users: 100, set })));

it('adds sites to slac-1977 and changes nothing else', async () => {
  const events = await slac({ network: { sites: 5, locality: 0.5 } });
  expect(new Set(events.map(({ site }) => site))).toEqual(new Set('01234'));
  expect(events.map(({ site, ...rest }) => rest)).toEqual(await slac({}));
});

it('keeps every file at a server that makes no requests', async () => {
  const events = await slac({ network: { sites: 3, scenario: 'server' } });
  expect(events.filter(({ op, site }) => (op === 'read' || op === 'write') === (site === '0'))).toEqual([]);
});

it('shows the read share, primary share and locality that it is given', async () => {
  const network = { sites: 6, readShare: 0.6, primaryShare: 0.5, locality: 0.3 };
  const trace = generate(await loadProfile('lan', { days: 10, set: { network } }));
  const { measured } = await replicate(trace, { protocols: ['remote'] });
  for (const [field, value] of Object.entries(network)) expect(measured[field]).toBeNear(value, 0.005);
});

it.each([
  [{ classes: null }, /describes no files/],
  [{ 'network.primaryShare': 0.5 }, /only for the symmetric scenario/],
  [{ 'network.locality': 1 }, /network.locality: found 1/],
])('refuses %j', (set, message) => expect(loadProfile('lan-server', { set })).rejects.toThrow(message));
