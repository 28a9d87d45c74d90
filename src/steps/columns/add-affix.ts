import type { Plan } from '../../plan/logical/plan.js';
import { presentColumns, withNames } from '../common/columns.js';
import { defaulted, required, text, texts } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';

const columnNames = defaulted(
  texts,
  [],
  'The columns to rename; all, if none is named. A missing column is a warning.',
);
const EXAMPLE_INPUT = { schema: 'id int, price int', rows: [[1, 4]] };

function affixed(input: Plan, names: readonly string[], affix: (name: string) => string, context: StepContext): Plan {
  const chosen = new Set(names.length ? presentColumns(input, names, context) : input.schema);
  return withNames(input, (column) => (chosen.has(column) ? affix(column.name) : column.name), context);
}

export const addPrefixToColumnNames = defineStep({
  types: ['AddPrefixToColumnNames'],
  summary: 'Puts a prefix and `_` before names.',
  // restonomer's own example calls the option `suffix`.
  options: { prefix: { ...required(text, 'The prefix, without its `_`.'), aliases: ['suffix'] }, columnNames },
  example: { input: EXAMPLE_INPUT, options: { prefix: 'shop' } },
  plan: (input, options, context) =>
    affixed(input, options.columnNames, (name) => `${options.prefix}_${name}`, context),
});

export const addSuffixToColumnNames = defineStep({
  types: ['AddSuffixToColumnNames'],
  summary: 'Puts `_` and a suffix after names.',
  options: { suffix: required(text, 'The suffix, without its `_`.'), columnNames },
  example: { input: EXAMPLE_INPUT, options: { suffix: 'old', columnNames: ['price'] } },
  plan: (input, options, context) =>
    affixed(input, options.columnNames, (name) => `${name}_${options.suffix}`, context),
});
