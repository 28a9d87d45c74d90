import { expect, test } from 'vitest';
import { failureOf, valueOf } from '../support/run.mjs';

test.each([
  [String.raw`from_csv('"a"\\,b', 'a string')`, 'an escape after a closing quote'],
  [`from_csv('a||5"', 'a string, b string', map('sep', '||'))`, 'ends in a stray quote'],
])('%s, which Spark garbles, is refused', async (expression, words) => {
  expect(await failureOf(valueOf(expression))).toMatchObject({
    code: 'UNSUPPORTED_FEATURE',
    message: expect.stringContaining(words),
  });
});
