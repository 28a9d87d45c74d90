// What each letter of a datetime pattern stands for, as steps of assembly/time/pattern.ts.
import { Field, StepKind, Style } from '../../../assembly/time/kinds.js';
import { MONTHS, WEEKDAYS } from './fields.js';

export interface Step {
  readonly kind: StepKind;
  readonly field: Field;
  readonly fewest: number;
  readonly most: number;
  readonly style: Style;
  /** Set once the steps that follow are known. */
  extra: number;
  readonly words: readonly string[];
  /** As the pattern has them. */
  readonly letters?: string;
}

const MAX_DIGITS = 19;

function step(kind: StepKind, field: Field, fewest = 0, most = 0, style = Style.Plain, words: string[] = []): Step {
  return { kind, field, fewest, most, style, extra: 0, words };
}

const choice = (field: Field, first: number, words: string[]): Step =>
  step(StepKind.Word, field, first, words.length, Style.Plain, words);
const digits = (field: Field, fewest: number, most: number, style = Style.Plain): Step =>
  step(StepKind.Number, field, fewest, most, style);
const offset = (fewest: number, most: number, style: Style, zero: string): Step =>
  step(StepKind.Offset, Field.Offset, fewest, most, style, [zero]);

export const optionalStep = (): Step => step(StepKind.Optional, Field.None);

/** Three characters never have more bytes than a word holds. */
export const literalSteps = (text: string): Step[] =>
  (text.match(/[^]{1,3}/gu) ?? []).map((part) => choice(Field.None, 0, [part]));

function number(field: Field, count: number, most = 2): Step | undefined {
  if (count === 1) return digits(field, 1, MAX_DIGITS, Style.Marked);
  return count <= most ? digits(field, count, most) : undefined;
}

function name(field: Field, first: number, full: string[], count: number, short?: string[]): Step | undefined {
  if (count > 4) return undefined;
  return choice(field, first, count === 4 ? full : (short ?? full.map((word) => word.slice(0, 3))));
}

function year(field: Field, count: number): Step | undefined {
  if (count === 2) return digits(field, 2, 2, Style.Reduced);
  return count < 7 ? digits(field, count, MAX_DIGITS, count < 4 ? Style.Marked : Style.Padded) : undefined;
}

function quarter(count: number): Step | undefined {
  if (count < 3) return number(Field.Quarter, count);
  const full = ['1st', '2nd', '3rd', '4th'].map((ordinal) => `${ordinal} quarter`);
  return name(Field.Quarter, 1, full, count, ['Q1', 'Q2', 'Q3', 'Q4']);
}

function isoOffset(count: number, zero?: string): Step | undefined {
  const hasColons = count === 3 || count === 5;
  const zeros = count === 1 ? '+00' : hasColons ? '+00:00' : '+0000';
  if (count > 5) return undefined;
  return offset(Math.min(count, 2), count > 3 ? 3 : 2, hasColons ? Style.Marked : Style.Plain, zero ?? zeros);
}

const gmtOffset = (isFull: boolean): Step[] => [
  ...literalSteps('GMT'),
  isFull ? offset(2, 3, Style.Marked, '') : offset(1, 3, Style.Short, ''),
];

const NUMBERS: Readonly<Partial<Record<string, Field>>> = {
  d: Field.Day,
  H: Field.Hour,
  k: Field.ClockHour,
  K: Field.HalfDayHour,
  h: Field.ClockHalfDayHour,
  m: Field.Minute,
  s: Field.Second,
};

/** The steps for a run of one letter, or undefined if it means nothing. */
export function stepsForLetters(letters: string, isParsing: boolean, hasEra: boolean): Step | Step[] | undefined {
  const count = letters.length;
  const zone = { ...step(StepKind.Zone, Field.Zone), letters };
  switch (letters[0]) {
    case 'y':
      return year(hasEra ? Field.YearOfEra : Field.Year, count);
    case 'G':
      return name(Field.Era, 0, ['Before Christ', 'Anno Domini'], count, ['BC', 'AD']);
    case 'Q':
    case 'q':
      return isParsing ? undefined : quarter(count);
    case 'M':
    case 'L':
      return count < 3 ? number(Field.Month, count) : name(Field.Month, 1, MONTHS, count);
    case 'D':
      return number(Field.DayOfYear, count, 3);
    case 'E':
      return isParsing ? undefined : name(Field.Weekday, 0, WEEKDAYS, count);
    case 'F':
      return isParsing ? undefined : number(Field.AlignedWeekday, count, 1);
    case 'g':
      return count > MAX_DIGITS ? undefined : { ...digits(Field.JulianDay, count, MAX_DIGITS, Style.Marked), letters };
    case 'a':
      return count === 1 ? choice(Field.HalfDay, 0, ['AM', 'PM']) : undefined;
    case 'S':
      return count > 9 ? undefined : step(StepKind.Fraction, Field.Fraction, isParsing ? 1 : count, count);
    case 'X':
      return isoOffset(count, 'Z');
    case 'x':
      return isoOffset(count);
    case 'Z':
      return count < 4 ? isoOffset(2) : count === 4 ? gmtOffset(true) : isoOffset(count, 'Z');
    case 'O':
      return count === 1 || count === 4 ? gmtOffset(count === 4) : undefined;
    case 'V':
      return count === 2 ? zone : undefined;
    case 'v':
      return count === 1 || count === 4 ? zone : undefined;
    case 'z':
      return count <= 4 ? zone : undefined;
    default: {
      const field = NUMBERS[letters[0]];
      return field === undefined ? undefined : number(field, count);
    }
  }
}
