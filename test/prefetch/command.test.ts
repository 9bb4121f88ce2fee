import { expect, it } from 'vitest';
import { filetide, filetideJson } from '../helpers/cli.js';

/** Two users go round the same three files in opposite directions. */
const rows = [...'ACBBCAACBBCAACBBCA'].map((file, time) => `${time},${file},${time % 2 ? 'bob' : 'ann'}\n`);
const input = `time,file,user\n${rows.join('')}`;

it("scores each user's references apart", () => {
  const { results } = filetideJson(['predict', '-', '--predictor', 'last', '--each-user'], { input });
  const each = { references: 9, correct: 5, incorrect: 0 };
  const users = ['ann', 'bob'].map((user) => ({ user, ...each }));
  expect(results).toMatchObject([{ predictor: 'last', references: 18, correct: 10, incorrect: 0, users }]);
});

it('ends a sweep with the best m', () => {
  const { stdout } = filetide(['predict', '-', '--sweep', '1-3', '--per-user'], { input });
  expect(stdout).toMatch(/^first-stable:m=2 +18 +4 +0 /m);
  expect(stdout).toContain('The best m for first-stable is 1 at α = 0, 1 at α = 0.5, 1 at α = 1.');
});
