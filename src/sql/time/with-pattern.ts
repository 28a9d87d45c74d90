// Columns of text to dates and timestamps and back, by Spark's datetime patterns.
import { Field, StepKind } from '../../../assembly/time/kinds.js';
import { type Column, fixedColumn, storedSize, textColumn } from '../../columns/column.js';
import { not } from '../../columns/flags.js';
import { choose } from '../../columns/interleave.js';
import { keepWhere } from '../../columns/select.js';
import { valueAt } from '../../columns/values.js';
import { allocate, allocateBytes, allocateFilled } from '../../memory/arena.js';
import { kernels } from '../../memory/kernels.js';
import { type DataType, STRING, TIMESTAMP, typeName } from '../../types/data-type.js';
import { abridge, FlintheadError, unsupported } from '../../types/errors.js';
import { UNIT_SIZES } from '../../types/intervals.js';
import { showValue } from '../../types/value.js';
import { byDistinctText } from './by-text.js';
import { failDeferred, floorQuotient, mapColumn, minus, nullWith } from './checked.js';
import { literalSteps, type Step } from './pattern-letters.js';
import { assemble, type PatternProgram } from './pattern-program.js';
import { readPattern } from './pattern.js';
import { zoneNamed, zoneText } from './zone-names.js';
import { requireZone, toLocal, toUtc } from './zones.js';

const MAX_REMEMBERED = 200;
const programs = new Map<string, PatternProgram>();

function remembered(key: string, compile: () => PatternProgram): PatternProgram {
  if (programs.size >= MAX_REMEMBERED) programs.clear();
  const program = programs.get(key) ?? compile();
  programs.set(key, program);
  return program;
}

/** Throws if the pattern cannot be read with; call it while planning to fail early. */
export function parsingProgram(pattern: string): PatternProgram {
  return remembered(`read ${pattern}`, () => {
    const steps = readPattern(pattern, true);
    const refused = steps.find(({ letters = '' }) => /^(?:g|v|zzzz)/.test(letters));
    if (refused) throw unsupported(`Reading '${refused.letters}' in the datetime pattern '${abridge(pattern)}'`);
    return assemble(steps, true);
  });
}

/** The steps to write, without the optional sections that need a field from `lacking` on. */
function writtenSteps(steps: readonly Step[], lacking: number): Step[] | undefined {
  const written: Step[] = [];
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if ((step.field as number) >= lacking) return undefined;
    if (step.kind !== StepKind.Optional) written.push(step);
    else written.push(...(writtenSteps(steps.slice(index + 1, (index += step.extra) + 1), lacking) ?? []));
  }
  return written;
}

/** Throws if the pattern cannot write this type; call it while planning to fail early. */
export function formattingProgram(pattern: string, type: DataType, timeZone: string): PatternProgram {
  return remembered(`${type.kind} ${timeZone} ${pattern}`, () => {
    const lacking = type.kind === 'date' ? Field.Hour : type.kind === 'timestamp' ? Infinity : Field.Offset;
    const steps = writtenSteps(readPattern(pattern, false), lacking);
    if (!steps)
      throw new FlintheadError(
        'INVALID_DATETIME_PATTERN',
        `The pattern '${abridge(pattern)}' has a field that a ${typeName(type)} lacks. Leave it out, or cast to timestamp.`,
      );
    const named = (step: Step): Step | Step[] =>
      step.kind === StepKind.Zone ? literalSteps(zoneText(step.letters ?? '', timeZone)) : step;
    return assemble(steps.flatMap(named), false);
  });
}

/** Dates, or timestamps of either kind, as text. Nulls stay null. */
export function formatWithPattern(column: Column, type: DataType, pattern: string, timeZone: string): Column {
  const { code, steps, longest, layout, layoutSize } = formattingProgram(pattern, type, timeZone);
  return mapColumn(column, (stored) => {
    const local = type.kind === 'timestamp' ? toLocal(stored, requireZone(timeZone)) : stored;
    const [stepsAt, layoutAt] = [allocateBytes(code), allocateBytes(layout)];
    return kernels.formatByPattern(local, stored, stepsAt, steps.length, longest, layoutAt, layoutSize);
  });
}

export interface ParseOptions {
  /** A text with a zone is no timestamp_ntz. Otherwise its zone is ignored. */
  readonly refusesZones?: boolean;
  /** Gives null for a year that no timestamp can hold. Otherwise that is an error, as in to_timestamp. */
  readonly nullsOverflow?: boolean;
}

function parseStored(text: Column, type: DataType, pattern: string, timeZone: string, options: ParseOptions): Column {
  const { length } = text;
  const { code, steps, layout, layoutSize } = parsingProgram(pattern);
  const zoneLetters = steps.find((step) => step.kind === StepKind.Zone)?.letters;
  const hasZones = steps.some((step) => step.field >= Field.Offset);
  const isZoned = type.kind === 'timestamp';
  const hasOffset = hasZones ? fixedColumn(length, 1) : null;
  const offsets = hasZones && isZoned ? fixedColumn(length, 8) : null;
  const names = zoneLetters ? textColumn(length, allocateFilled(4 * length + 4, 0), allocate(storedSize(text))) : null;
  const [stepsAt, layoutAt] = [allocateBytes(code), allocateBytes(layout)];
  const parsed = kernels.parseByPattern(text, stepsAt, steps.length, layoutAt, layoutSize, offsets, hasOffset, names);
  const overflow = (row: number): FlintheadError =>
    new FlintheadError(
      'ARITHMETIC_OVERFLOW',
      `The year in ${showValue(valueAt(text, STRING, row), STRING)} is too large for a timestamp. Check the pattern '${abridge(pattern)}'.`,
    );
  const mustFit = options.nullsOverflow ? { ...text, validity: allocateFilled(length, 0) } : text;
  const local = nullWith(failDeferred(parsed, [mustFit], overflow), text);

  const inZone = (name: string, [times]: readonly Column[]): Column | undefined => {
    const zone = name ? zoneNamed(zoneLetters ?? '', name) : requireZone(timeZone);
    if (!zone || (name && options.refusesZones)) return undefined;
    return isZoned ? toUtc(times, zone) : times;
  };
  let result = names ? byDistinctText(names, [local], TIMESTAMP, inZone) : (inZone('', [local]) ?? local);
  if (offsets && hasOffset) result = choose(hasOffset, minus(local, offsets), result);
  if (hasOffset && options.refusesZones) result = keepWhere(result, not(hasOffset));
  return type.kind === 'date' ? floorQuotient(result, UNIT_SIZES.day, 4) : result;
}

/** Text as dates, or timestamps of either kind. Null where it is null or does not match. */
export function parseWithPattern(
  text: Column,
  type: DataType,
  pattern: string,
  timeZone: string,
  options: ParseOptions = {},
): Column {
  return mapColumn(text, (stored) => parseStored(stored, type, pattern, timeZone, options));
}
