// Reads Spark's datetime patterns, which are Java's with some letters barred.
import { StepKind, Style } from '../../../assembly/time/kinds.js';
import { abridge, FlintheadError } from '../../types/errors.js';
import { literalSteps, optionalStep, type Step, stepsForLetters } from './pattern-letters.js';

const LONGEST_PATTERN = 1000;
const WEEK_BASED = /[YWwuec]/;
/** What Spark 2 read, with Java's SimpleDateFormat. */
const OLD_LETTERS = /^(?!.*XXXX)[^A-Za-z]*(?:[GyMdkHmsSEDFwWahKzZYuXL][^A-Za-z]*)*$/s;

const unquoted = (pattern: string): string => pattern.replace(/'[^']*(?:'|$)/g, ' ');

function patternError(pattern: string, problem: string): FlintheadError {
  const letters = unquoted(pattern);
  const wasValid = OLD_LETTERS.test(letters) && pattern.split("'").length % 2 === 1;
  return new FlintheadError(
    wasValid || WEEK_BASED.test(letters) ? 'INCONSISTENT_BEHAVIOR_CROSS_VERSION' : 'INVALID_DATETIME_PATTERN',
    `The datetime pattern '${abridge(pattern)}' is not valid: ${problem}`,
  );
}

function letterProblem(letters: string, isParsing: boolean): string {
  if (WEEK_BASED.test(letters))
    return `Spark has had no week-based '${letters}' since 3.0. Write y for the year, or use extract for weeks.`;
  if (isParsing && stepsForLetters(letters, false, false)) return `'${letters}' can be written, but not read.`;
  return `'${letters}' has no meaning. Put plain text in single quotes.`;
}

/** Pieces that are in turn pattern and plain text. */
function splitAtQuotes(pattern: string, isParsing: boolean): string[] {
  // Spark cuts up a pattern that may read fractions by a rougher rule of its own.
  if (isParsing && pattern.includes('S')) {
    const pieces = pattern.split("'");
    while (pieces.at(-1) === '') pieces.pop();
    return pieces.map((piece, index) => (piece === '' && index > 0 ? "'" : piece));
  }
  if (pattern.split("'").length % 2 === 0) throw patternError(pattern, 'a quote is never closed.');
  return pattern
    .split(/'((?:[^']|'')*)'/)
    .map((piece, index) => (index % 2 ? piece.replaceAll("''", "'") || "'" : piece));
}

/** In `yyyyMMdd` the year must leave four digits for the numbers of fixed width after it. */
function reserveDigits(steps: readonly Step[], sectionEnds: ReadonlySet<number>): void {
  let first: Step | undefined;
  steps.forEach((step, index) => {
    const isFixed = step.fewest === step.most && step.style !== Style.Marked;
    if (sectionEnds.has(index)) first = undefined;
    if (step.kind !== StepKind.Number && !(step.kind === StepKind.Fraction && isFixed)) {
      first = undefined;
    } else if (first && isFixed) {
      first.extra += step.most;
    } else {
      if (first) first.extra = 0;
      first = step;
    }
  });
}

/** Throws Spark's error for a pattern that it does not accept. */
export function readPattern(pattern: string, isParsing: boolean): Step[] {
  if (pattern.length > LONGEST_PATTERN)
    throw new FlintheadError('LIMIT_EXCEEDED', `A datetime pattern may have ${LONGEST_PATTERN} characters.`);
  const hasEra = unquoted(pattern).includes('G');
  const steps: Step[] = [];
  const openSections: number[] = [];
  const sectionEnds = new Set<number>();
  const closeSection = (): void => {
    const start = openSections.pop();
    if (start === undefined) throw patternError(pattern, 'a ] has no [ before it.');
    steps[start].extra = steps.length - start - 1;
    sectionEnds.add(steps.length);
  };
  const addToken = (token: string): void => {
    if (token === ']') return closeSection();
    if (token === '[') openSections.push(steps.length);
    const isText = !/[A-Za-z{}#]/.test(token);
    const added =
      token === '[' ? optionalStep() : isText ? literalSteps(token) : stepsForLetters(token, isParsing, hasEra);
    if (!added) throw patternError(pattern, letterProblem(token, isParsing));
    steps.push(...[added].flat());
  };
  splitAtQuotes(pattern, isParsing).forEach((piece, index) => {
    if (index % 2) steps.push(...literalSteps(piece));
    else piece.match(/([A-Za-z])\1*|[[\]{}#]|[^A-Za-z[\]{}#]+/g)?.forEach(addToken);
  });
  while (openSections.length) closeSection();
  reserveDigits(steps, sectionEnds);
  return steps;
}
