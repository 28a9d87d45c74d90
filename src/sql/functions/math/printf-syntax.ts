// The format strings of Java's Formatter.
import { STRING } from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';

export interface Specifier {
  /** As it was written, for messages. */
  readonly source: string;
  /** Which of the arguments after the format, from 0. */
  readonly argument: number;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
  readonly isUpper: boolean;
}

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)([1-9]\d*)?(?:\.(\d+))?([^]?)/g;
/** The flags that each conversion takes, with a point for a precision. */
const ALLOWED: Readonly<Record<string, string | undefined>> = {
  s: '-<.',
  b: '-<.',
  c: '-<',
  d: '-<+ 0,(',
  o: '-<#0',
  x: '-<#0',
  e: '-<.#+ 0(',
  f: '-<.#+ 0,(',
  g: '-<.+ 0,(',
  '%': '-',
  n: '',
};
/** The most that a width or a precision may be. */
export const WIDEST_FIELD = 1_000_000;

export function formatError(source: string, problem: string): FlintheadError {
  return new FlintheadError('INVALID_PARAMETER_VALUE', `${showValue(source, STRING)} in the format ${problem}`);
}

function check({ source, flags, width, precision, conversion, isUpper }: Specifier): void {
  if (/[aht]/.test(conversion))
    throw unsupported(`${showValue(source, STRING)} in a format`, 'Use hex, hash or date_format.');
  const allowed = isUpper && 'dofn'.includes(conversion) ? undefined : ALLOWED[conversion];
  if (allowed === undefined) throw formatError(source, 'is no conversion. Write %% for a percent sign.');
  const given = precision === undefined ? flags : `${flags}.`;
  const misfit = Array.from(given).find((flag, index) => !allowed.includes(flag) || given.indexOf(flag) < index);
  if (misfit) throw formatError(source, `cannot have this '${misfit}'. Leave it out.`);
  const hasAll = (wanted: string): boolean => Array.from(wanted).every((flag) => flags.includes(flag));
  if (hasAll('+ ') || hasAll('-0')) throw formatError(source, 'has flags that exclude each other. Leave one out.');
  if (/[-0]/.test(flags) && !width) throw formatError(source, 'needs a width.');
  if (conversion === 'n' && width) throw formatError(source, 'cannot have a width.');
  if (Math.max(width, precision ?? 0) > WIDEST_FIELD)
    throw new FlintheadError(
      'LIMIT_EXCEEDED',
      `${showValue(source, STRING)} asks for more than ${WIDEST_FIELD} characters. Ask for fewer.`,
    );
}

/** The format's literal texts and specifiers, in order. */
export function parseFormat(format: string, argumentCount: number): (string | Specifier)[] {
  const parts: (string | Specifier)[] = [];
  let [done, nextInTurn, argument] = [0, 0, -1];
  for (const match of format.matchAll(SPECIFIER)) {
    const [source, position, flags, width = '0', precision, letter] = match;
    const conversion = letter.toLowerCase();
    const isFixed = conversion === '%' || conversion === 'n';
    if (!isFixed && !flags.includes('<')) argument = position ? Number(position) - 1 : nextInTurn++;
    const specifier = {
      source,
      argument,
      flags,
      width: Number(width),
      precision: precision ? Number(precision) : undefined,
      conversion,
      isUpper: letter !== conversion,
    };
    check(specifier);
    if (!isFixed && !(argument >= 0 && argument < argumentCount))
      throw formatError(source, `has no argument: they count from 1, and there are ${argumentCount}.`);
    parts.push(
      format.slice(done, match.index),
      isFixed ? padText(conversion === 'n' ? '\n' : '%', specifier) : specifier,
    );
    done = match.index + source.length;
  }
  return [...parts, format.slice(done)];
}

export function padText(text: string, { flags, width }: Specifier): string {
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
}
