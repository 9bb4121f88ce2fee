import { expect, it } from 'vitest';
import { command, commandJson } from '../helpers/command.js';

const SHORT = ['--days', '4', '--users', '8'];

it("gives the paper's values for lan", async () => {
  const { results } = await commandJson(['replicate', '--profile', 'lan', ...SHORT]);
  const shown = (value) => value?.toFixed(4);
  expect(
    results.map((result) => [
      result.protocol,
      shown(result.analyticTransfersPerOperation),
      shown(result.analyticMessagesPerOperation),
    ]),
  ).toEqual([
    ['remote', '0.8750', '0.0000'],
    ['polling', '0.6417', '0.7000'],
    ['broadcast', '0.6417', '1.0889'],
    ['multicast', '0.6417', '0.4667'],
    ['voting', undefined, undefined],
  ]);
});

it('counts a written trace as it does the profile, and recovers its parameters', async () => {
  const workload = ['lan-server', ...SHORT, '--set', 'network.locality=0.5'];
  const piped = await commandJson(['replicate', '-'], { input: (await command(['generate', ...workload])).stdout });
  const direct = await commandJson(['replicate', '--profile', ...workload]);
  expect(piped.results.map(({ sites }) => sites)).toEqual(direct.results.map(({ sites }) => sites));
  expect(piped.model).toEqual({
    sites: 8,
    primaryShare: 0,
    readShare: expect.toBeNear(0.8, 0.005),
    locality: expect.toBeNear(0.5, 0.05),
  });
});

it('points from --sites to --set for a profile with a network', async () => {
  const { status, stderr } = await command(['replicate', '--profile', 'lan', '--sites', '4']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--set network.sites=4')]);
});
