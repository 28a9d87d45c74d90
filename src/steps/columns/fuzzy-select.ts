import { type ScorerName, SCORERS } from '../../lookups/similarity.js';
import { project } from '../../plan/logical/build.js';
import type { Attribute } from '../../plan/logical/plan.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import { defaulted, flag, fraction, oneOf, required, someTexts } from '../common/options.js';
import { defineStep } from '../common/step.js';

const MAX_SHOWN = 5;

interface Candidate {
  readonly column: Attribute;
  readonly score: number;
}

function showBest(candidates: readonly Candidate[], count: number): string {
  const best = candidates.toSorted((a, b) => b.score - a.score).slice(0, count);
  return best.map(({ column, score }) => `${quoteName(column.name)} (${score.toFixed(3)})`).join(', ');
}

function closeTo(target: string, columns: Iterable<Attribute>, scorer: ScorerName, cutoff: number): Candidate[] {
  const scoreOf = SCORERS[scorer](target.toLowerCase(), cutoff);
  const candidates: Candidate[] = [];
  for (const column of columns) {
    const score = scoreOf(column.name.toLowerCase());
    if (score >= cutoff) candidates.push({ column, score });
  }
  return candidates;
}

function onlyMatch(target: string, unused: ReadonlySet<Attribute>, scorer: ScorerName, cutoff: number): Attribute {
  const candidates = closeTo(target, unused, scorer, cutoff);
  if (candidates.length === 1) return candidates[0].column;
  if (candidates.length)
    throw new FlintheadError(
      'AMBIGUOUS_REFERENCE',
      `${quoteName(target)} matches ${showBest(candidates, MAX_SHOWN)}. Raise matchCutoff, or set preferExact.`,
    );
  const hint = unused.size ? `The nearest is ${showBest(closeTo(target, unused, scorer, 0), 1)}.` : 'All are taken.';
  throw new FlintheadError(
    'UNRESOLVED_COLUMN',
    `No column matches ${quoteName(target)} with a score of ${cutoff} or more. ${hint}`,
  );
}

export const fuzzySelect = defineStep({
  types: ['FuzzySelect'],
  summary:
    'Selects columns by names that are only nearly right, and respells them. Names are compared in lower case, the targets in order, and each column is used once. No candidate is an error, and so are two.',
  options: {
    columns: required(someTexts, 'The names to give.'),
    matchCutoff: defaulted(fraction, 0.6, 'The least score of a candidate.'),
    scorer: defaulted(
      oneOf('difflib', 'levenshtein'),
      'difflib',
      "The ratio of Python's `difflib`, or one less the edit distance over the longer name's length.",
    ),
    preferExact: defaulted(flag, false, 'A column of that very name wins over other candidates.'),
  },
  example: {
    input: { schema: 'adress string, NAME string, age int', rows: [['Elm Row', 'Ada', 36]] },
    options: { columns: ['Name', 'Address'] },
  },
  plan(input, { columns, matchCutoff, scorer, preferExact }, context) {
    const unused = new Set(input.schema);
    const outputs = columns.map((name) => {
      const exact = preferExact ? findNamed(input.schema, name) : undefined;
      const column = exact && unused.has(exact) ? exact : onlyMatch(name, unused, scorer, matchCutoff);
      unused.delete(column);
      return { ...column, name };
    });
    return project(input, outputs, context.place);
  },
});
