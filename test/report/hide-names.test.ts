import { expect, test } from 'vitest';
import { plan, planHierarchy, readTrace, writeReport } from '../../src/index.js';
import { asShown } from '../../src/report/hide-names.js';
import { command } from '../helpers/command.js';
import { readPage } from './pages.js';
import { everythingIn, expectNamesHidden, PLANTED, plantedSite } from './planted-names.js';

const PAGES = {
  'a report with rules and a policy file': async ({ log, rules, policy, page }, hideNames) =>
    writeReport(await readTrace(log), page, { policies: [policy], hierarchies: [rules], hideNames }),
  'a listing': async ({ listing, page }, hideNames) => writeReport(await readTrace(listing), page, { hideNames }),
  'a plan of a disk': async ({ log, policy, page }, hideNames) =>
    plan(await readTrace(log), { missRatio: '20%,0.1%', policies: [policy], report: page, hideNames }),
  'a plan of rules': async ({ log, rules, page }, hideNames) =>
    planHierarchy(await readTrace(log), { hierarchies: [rules], report: page, hideNames }),
};

test.each(Object.entries(PAGES))('the page of %s holds names, and none once they are hidden', (_, write) =>
  expectNamesHidden(write),
);

test('the flag hides names in the page, keeps every kind of caution, and leaves the results as they are', async () => {
  const { folder, log, rules, page } = plantedSite();
  const args = ['plan', log, '--hierarchy', rules, '--json', '--report', page, '--hide-names'];
  const { results, cautions } = JSON.parse((await command(args, { cwd: folder })).stdout);
  expect([results[0].hierarchy, JSON.stringify(cautions)]).toEqual(['zq9-rules', expect.stringMatching(PLANTED)]);
  const shown = [...readPage(page).text.matchAll(/Caution \((.*?)\)/g)].map(([, code]) => code);
  expect(shown).toEqual(cautions.map(({ code }) => code));
  expect(shown).toEqual(expect.arrayContaining(['unmatched-rule', 'unmodelled-rule', 'refused-rule', 'expired-reads']));
  expect(readPage(page).text).toMatch(
    /The trace spans [\d.]+ d, and the rule for intelligent-archive in Hierarchy 1 is 90 d/,
  );
  expect(everythingIn(page)).not.toMatch(PLANTED);
});

test('a caution keeps its figures without its free text, and calls a hierarchy what the rest of the page does', () => {
  const cautions = [
    { kind: 'time-outlier', rows: 1, detail: 'zq9.log line 7', rest: 3600, span: 86_400 },
    { kind: 'expired-reads', hierarchy: 'zq9-second', reads: 12 },
  ];
  const results = [{ hierarchy: 'zq9-first' }, { hierarchy: 'zq9-second' }];
  expect(asShown({ results }, { cautions, hideNames: true })).toEqual({
    results: [{ hierarchy: 'Hierarchy 1' }, { hierarchy: 'Hierarchy 2' }],
    cautions: [
      { code: 'time-outlier', message: expect.stringMatching(/^One row extends the trace from 1 h to 1 d\./) },
      { code: 'expired-reads', message: expect.stringMatching(/^Hierarchy 2 deletes files that are read later: 12 /) },
    ],
  });
});

test('hiding names without a page is refused, since nothing would be hidden', async () => {
  const { log } = plantedSite();
  await expect(plan(await readTrace(log), { missRatio: 0.2, hideNames: true })).rejects.toThrow(
    'hideNames needs report',
  );
  const { status, stderr } = await command(['plan', log, '--miss-ratio', '20%', '--hide-names']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--report')]);
});

test('a switch from no rules still says so once names are hidden', () => {
  const { switching } = asShown({ switching: { hierarchy: 'none' } }, { hideNames: true });
  expect(switching.hierarchy).toBe('none');
});
