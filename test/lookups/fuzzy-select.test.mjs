import { transform } from 'flinthead';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { named, refusal, run } from '../steps/support.mjs';
import { failureOf } from '../support/run.mjs';

const fuzzy = (columns, options) => ({ type: 'FuzzySelect', columns, ...options });

test("the default score is difflib's, on the pairs of record-difflib.py", async () => {
  const pairs = readFileSync('test/fixtures/difflib.txt', 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  expect(pairs.length).toBeGreaterThan(3000);
  for (const [target, name, matches] of pairs) {
    const score = (2 * matches) / [...target, ...name].length;
    // The first step must pass at the score itself, and the second fail just above it.
    const steps = [
      fuzzy([target], { matchCutoff: score }),
      { type: 'RenameColumns', renameColumnMapper: { [target]: name } },
    ];
    steps.push(score < 1 ? fuzzy([target], { matchCutoff: score + 1e-9 }) : fuzzy(['?']));
    const { place } = await failureOf(transform(named(name), steps));
    expect(place, `${target} ${name}`).toBe('step 3 (FuzzySelect)');
  }
});

test('two candidates are shown with their scores, unless an exact one is preferred', async () => {
  expect((await refusal(named('ids', 'ID'), fuzzy(['id']))).message).toContain('`ID` (1.000), `ids` (0.800)');
  expect((await run(named('ids', 'ID'), fuzzy(['id', 'Id'], { preferExact: true }))).rows).toEqual([[1, 0]]);
});

test('levenshtein scores by edits over the longer length', async () => {
  const step = (matchCutoff) => fuzzy(['price'], { scorer: 'levenshtein', matchCutoff });
  expect((await run(named('PRIEC'), step(0.6))).names).toEqual(['price']);
  expect((await refusal(named('PRIEC'), step(0.61))).message).toContain('The nearest is `PRIEC` (0.600)');
});

test('a name past the limit is refused', async () => {
  expect((await refusal(named('a'.repeat(1001)), fuzzy(['a']))).code).toBe('LIMIT_EXCEEDED');
});
