import Ajv from 'ajv';
import { parsePipeline } from 'flinthead';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { loadDefinitions } from '../../scripts/definitions.mjs';
import { exampleStep, stepReference } from '../../scripts/step-reference.mjs';

const STEPS = (await loadDefinitions()).STEPS;
const page = readFileSync('docs/steps.md', 'utf8');
const isValid = new Ajv({ inlineRefs: false }).compile(
  createRequire(import.meta.url)('flinthead/pipeline.schema.json'),
);

test('docs/steps.md shows what every example gives (`npm run docs` renews it)', async () => {
  expect(page).toBe(await stepReference(STEPS));
});

test("the page's YAML is each step's example", async () => {
  const files = Array.from(page.matchAll(/```yaml\n([^]*?)```/g), ([, text]) => parsePipeline(text));
  expect((await Promise.all(files)).flatMap(({ steps }) => steps)).toEqual(STEPS.map(exampleStep));
});

test('the JSON Schema takes every example, but not with a stray option', () => {
  expect(STEPS.map(exampleStep).filter((step) => !isValid([step]) || isValid([{ ...step, stray: 1 }]))).toEqual([]);
});

test.each([
  [true, ['flatten-schema', { type: 'fuzzy_select_transformer', columns: ['a'], match_cutoff: 0.5 }]],
  [true, { $schema: 'pipeline.schema.json', steps: [{ type: 'AddPrefixToColumnNames', suffix: 'x' }] }],
  [true, { columnDetails: [{ outputField: 'a', transform: 'b' }] }],
  [true, { data: { 'data-response': { transformations: ['FlattenSchema'] } } }],
  [false, { data: { 'data-response': { transformations: ['Flatten'] } } }],
  [false, ['SelectColumns']],
  [false, { type: 'FilterRecords' }],
  [false, { type: 'FuzzySelect', columns: ['a'], matchCutoff: 2 }],
  [false, { columnDetails: [{ output: 'a' }] }],
])('the JSON Schema and the reader both say %s to %j', async (verdict, pipeline) => {
  expect(isValid(pipeline)).toBe(verdict);
  expect(
    await parsePipeline(JSON.stringify(pipeline)).then(
      () => true,
      () => false,
    ),
  ).toBe(verdict);
});
