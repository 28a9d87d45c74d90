// The steps of a pattern as the bytes that kernels run; see assembly/time/pattern.ts.
import { Field, StepKind, Style } from '../../../assembly/time/kinds.js';
import { type Step } from './pattern-letters.js';

export interface PatternProgram {
  readonly steps: readonly Step[];
  /** The steps, and then their words. */
  readonly code: Uint8Array;
  readonly layout: Uint8Array;
  /** The bytes of a text that has the layout, or -1 if the pattern has none. */
  readonly layoutSize: number;
  /** No text that the pattern writes has more bytes. */
  readonly longest: number;
}

const STEP_SIZE = 28;
const WORD_SIZE = 16;
const LAYOUT_SIZE = 32;
/** A year of seven digits, a Julian day or an offset, with its sign. */
const LONGEST_NUMBER = 11;
const NO_PICK = 0xff;

/** Where each field's digits lie in `yyyyMMddHHmmss..SSSSSS`, and how many it has there. */
const PLACES = new Map<Field, readonly [number, number]>([
  [Field.Year, [0, 4]],
  [Field.Month, [4, 2]],
  [Field.Day, [6, 2]],
  [Field.Hour, [8, 2]],
  [Field.Minute, [10, 2]],
  [Field.Second, [12, 2]],
  [Field.Fraction, [16, 6]],
]);

const encoder = new TextEncoder();

function encodeSteps(steps: readonly Step[]): Uint8Array {
  let wordAt = steps.length * STEP_SIZE;
  const code = new Uint8Array(wordAt + WORD_SIZE * steps.flatMap((step) => step.words).length);
  const numbers = new Int32Array(code.buffer);
  steps.forEach(({ kind, field, fewest, most, style, extra, words }, index) => {
    numbers.set([kind, field, fewest, most, style, extra, wordAt - index * STEP_SIZE], (index * STEP_SIZE) / 4);
    for (const word of words) {
      code[wordAt + WORD_SIZE - 1] = encoder.encodeInto(word, code.subarray(wordAt)).written;
      wordAt += WORD_SIZE;
    }
  });
  return code;
}

/** The step's text with zeros for its digits, if that has one size for all years of four digits. */
function templateOf({ kind, field, fewest, most, words }: Step): string | undefined {
  if (kind === StepKind.Word && field === Field.None) return words[0];
  if (kind === StepKind.Fraction) return '0'.repeat(most);
  return kind === StepKind.Number && fewest === PLACES.get(field)?.[1] ? '0'.repeat(fewest) : undefined;
}

/** Whether reading by place gives what reading step by step would. */
function readsByPlace(steps: readonly Step[], templates: readonly string[]): boolean {
  const fields: Field[] = steps.map((step) => step.field).filter((field) => field !== Field.None);
  const year = steps.findIndex((step) => step.field === Field.Year);
  const digitsAfterYear = templates
    .slice(year + 1)
    .join('')
    .search(/\D|$/);
  const hasDate = [Field.Year, Field.Month, Field.Day].every((field) => fields.includes(field));
  return hasDate && new Set(fields).size === fields.length && digitsAfterYear === steps[year].extra;
}

function layOut(steps: readonly Step[], isParsing: boolean): Pick<PatternProgram, 'layout' | 'layoutSize'> {
  const layout = new Uint8Array(3 * LAYOUT_SIZE).fill(NO_PICK, LAYOUT_SIZE);
  const templates = steps.flatMap((step) => templateOf(step) ?? []);
  const template = encoder.encode(templates.join(''));
  if (
    templates.length < steps.length ||
    template.length > LAYOUT_SIZE ||
    (isParsing && !readsByPlace(steps, templates))
  )
    return { layout, layoutSize: -1 };
  layout.set(template);
  const [leeway, picks] = [layout.subarray(LAYOUT_SIZE), layout.subarray(2 * LAYOUT_SIZE)];
  let start = 0;
  steps.forEach(({ field }, index) => {
    const size = encoder.encode(templates[index]).length;
    const [position, count] = PLACES.get(field) ?? [0, 0];
    leeway.fill(count ? 9 : 0, start, start + size);
    for (let digit = 0; digit < Math.min(size, count); digit++) {
      if (isParsing) picks[position + digit] = start + digit;
      else picks[start + digit] = position + digit;
    }
    start += size;
  });
  return { layout, layoutSize: template.length };
}

function longestOf({ kind, fewest, most, style, words }: Step): number {
  if (kind === StepKind.Word) return Math.max(...words.map((word) => encoder.encode(word).length));
  return kind !== StepKind.Offset && style === Style.Plain ? most : Math.max(fewest + 1, LONGEST_NUMBER);
}

export function assemble(steps: readonly Step[], isParsing: boolean): PatternProgram {
  const longest = steps.reduce((total, step) => total + longestOf(step), 0);
  return { steps, code: encodeSteps(steps), longest, ...layOut(steps, isParsing) };
}
