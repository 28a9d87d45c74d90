import type { Plan } from '../../plan/logical/plan.js';
import type { DataType } from '../../types/data-type.js';
import { castEach } from '../common/columns.js';
import { dataType, oneOrSomeTexts, required } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';

const dataTypeToCast = { ...required(dataType, 'The type to cast them to.'), aliases: ['dataType'] };
const EXAMPLE_INPUT = { schema: 'price_net string, net_price string', rows: [['3.456', '3.456']] };

function castMatching(input: Plan, matches: (name: string) => boolean, type: DataType, context: StepContext): Plan {
  if (!input.schema.some(({ name }) => matches(name)))
    context.warn('No column name matches, so nothing is cast. Letter case counts here.');
  return castEach(input, ({ name }) => (matches(name) ? type : undefined), context);
}

export const castColumnsBasedOnPrefix = defineStep({
  types: ['CastColumnsBasedOnPrefix'],
  summary: 'Casts the columns whose names start with one of some strings, in the same letter case.',
  options: { prefixList: { ...required(oneOrSomeTexts, 'The prefixes.'), aliases: ['prefix'] }, dataTypeToCast },
  example: { input: EXAMPLE_INPUT, options: { prefixList: ['price'], dataTypeToCast: 'decimal(9,2)' } },
  plan: (input, options, context) =>
    castMatching(
      input,
      (name) => options.prefixList.some((prefix) => name.startsWith(prefix)),
      options.dataTypeToCast,
      context,
    ),
});

export const castColumnsBasedOnSuffix = defineStep({
  types: ['CastColumnsBasedOnSuffix'],
  summary: 'Casts the columns whose names end with one of some strings, in the same letter case.',
  options: { suffixList: { ...required(oneOrSomeTexts, 'The suffixes.'), aliases: ['suffix'] }, dataTypeToCast },
  example: { input: EXAMPLE_INPUT, options: { suffixList: ['price'], dataTypeToCast: 'decimal(9,2)' } },
  plan: (input, options, context) =>
    castMatching(
      input,
      (name) => options.suffixList.some((suffix) => name.endsWith(suffix)),
      options.dataTypeToCast,
      context,
    ),
});

export const castColumnsBasedOnSubstring = defineStep({
  types: ['CastColumnsBasedOnSubstring'],
  summary: 'Casts the columns whose names hold one of some strings, in the same letter case.',
  options: {
    substringList: { ...required(oneOrSomeTexts, 'The substrings.'), aliases: ['substring'] },
    dataTypeToCast,
  },
  example: { input: EXAMPLE_INPUT, options: { substringList: ['price'], dataTypeToCast: 'decimal(9,2)' } },
  plan: (input, options, context) =>
    castMatching(
      input,
      (name) => options.substringList.some((substring) => name.includes(substring)),
      options.dataTypeToCast,
      context,
    ),
});
