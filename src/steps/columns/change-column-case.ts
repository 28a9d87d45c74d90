import { withNames } from '../common/columns.js';
import { oneOf, optional, required } from '../common/options.js';
import { defineStep } from '../common/step.js';

const letterCase = oneOf('lower', 'upper', 'snake', 'kebab', 'camel', 'pascal');
type LetterCase = ReturnType<typeof letterCase.read>;

const SEPARATORS = /[\s_-]+/u;
/** Between `unit` and `Price`, and between `HTTP` and `Status`. */
const HUMPS = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;
const ANY_BREAK = new RegExp(`${SEPARATORS.source}|${HUMPS.source}`, 'u');
const BREAKS = { lower: SEPARATORS, upper: SEPARATORS, snake: /_+/, kebab: /-+/, camel: HUMPS, pascal: HUMPS };

const capitalized = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

function recased(name: string, target: LetterCase, source: LetterCase | undefined): string {
  if (target === 'lower') return name.toLowerCase();
  if (target === 'upper') return name.toUpperCase();
  // Outer underscores part no words, and tell `_id` from `id`.
  return name.replace(/[^_](?:.*[^_])?/su, (inner) => {
    const words = inner
      .split(source ? BREAKS[source] : ANY_BREAK)
      .filter(Boolean)
      .map((word) => word.toLowerCase());
    if (target === 'snake' || target === 'kebab') return words.join(target === 'snake' ? '_' : '-') || inner;
    return words.map((word, index) => (index || target === 'pascal' ? capitalized(word) : word)).join('') || inner;
  });
}

export const changeColumnCase = defineStep({
  types: ['ChangeColumnCase'],
  summary: 'Changes the case of every column name.',
  options: {
    caseType: { ...required(letterCase, 'The case to give.'), aliases: ['targetCaseType'] },
    sourceCaseType: optional(
      letterCase,
      'How the names part their words. Without it, spaces, `_`, `-` and capitals all do.',
    ),
  },
  example: {
    input: { schema: 'orderID int, `Unit Price` int, HTTPStatus int', rows: [[1, 4, 200]] },
    options: { caseType: 'snake' },
  },
  plan: (input, { caseType, sourceCaseType }, context) =>
    withNames(input, ({ name }) => recased(name, caseType, sourceCaseType), context),
});
