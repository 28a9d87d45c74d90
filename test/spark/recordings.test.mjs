import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { differences } from './compare.mjs';

const folder = new URL('recordings/', import.meta.url);

test.each(readdirSync(folder))("Spark's answers in %s", async (file) => {
  const [input, ...answers] = readFileSync(new URL(file, folder), 'utf8').trim().split('\n').map(JSON.parse);
  const found = [];
  for (const answer of answers) found.push(...(await differences(input, answer)));
  expect(answers.length).toBeGreaterThan(0);
  expect(found).toEqual([]);
});
