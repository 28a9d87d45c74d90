// The options of from_json, to_json and schema_of_json.
import { Leniency } from '../../../../assembly/json/kinds.js';
import { childTypes, type DataType } from '../../../types/data-type.js';
import { FlintheadError, quoteName, unsupported } from '../../../types/errors.js';
import type { CastOptions } from '../../casts/rules.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import type { Expression, Settings } from '../../expressions/expression.js';
import { requireZone } from '../../time/zones.js';

/** How dates and timestamps are spelled. Without a pattern, as in ISO 8601. */
export interface TimeFormats extends Settings {
  readonly date?: string | undefined;
  readonly timestamp?: string | undefined;
  readonly timestamp_ntz?: string | undefined;
}

export const patternFor = ({ kind }: DataType, formats: TimeFormats): string | undefined =>
  kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz' ? formats[kind] : undefined;

/** The patterns that values of a type will need. */
export function patternsWithin(type: DataType, formats: TimeFormats): (readonly [pattern: string, type: DataType])[] {
  const pattern = patternFor(type, formats);
  return pattern === undefined
    ? childTypes(type).flatMap((child) => patternsWithin(child, formats))
    : [[pattern, type]];
}

export function castOptions({ timeZone, now }: Settings, mode: CastOptions['mode']): CastOptions {
  return { timeZone, now, mode, byName: false, reported: false };
}

/** Spark's options that flinthead has only with these values, their defaults. Spark passes over names that it does not know. */
const FIXED_OPTIONS: Readonly<Record<string, string | undefined>> = {
  locale: 'en-us',
  encoding: 'utf-8',
  charset: 'utf-8',
  writeNonAsciiCharacterAsCodePoint: 'false',
  enableDateTimeParsingFallback: undefined,
  singleVariantColumn: undefined,
  explodeEmbeddedArray: undefined,
};

const LENIENCIES: readonly (readonly [option: string, leniency: Leniency, byDefault?: boolean])[] = [
  ['allowSingleQuotes', Leniency.SingleQuotes, true],
  ['allowNonNumericNumbers', Leniency.NotFinite, true],
  ['allowUnquotedControlChars', Leniency.ControlCharacters],
  ['allowNumericLeadingZeros', Leniency.LeadingZeros],
  ['allowComments', Leniency.Comments],
  ['allowUnquotedFieldNames', Leniency.BareKeys],
  ['allowBackslashEscapingAnyCharacter', Leniency.AnyEscape],
];

function entriesOf(map: Expression | undefined, caller: string): (readonly [string, string | null])[] {
  if (!map) return [];
  const { type } = map;
  const entries = type.kind === 'map' && isConstant(map) ? (constantValue(map) as [string, string | null][]) : null;
  if (
    entries &&
    type.kind === 'map' &&
    (!entries.length || [type.key, type.value].every(({ kind }) => kind === 'string'))
  )
    return entries;
  throw new FlintheadError(
    'INVALID_OPTIONS',
    `The options of ${caller} must be a constant map of strings, such as map('mode', 'FAILFAST').`,
  );
}

export class JsonOptions {
  private readonly given: ReadonlyMap<string, string | null>;

  constructor(
    map: Expression | undefined,
    private readonly caller: string,
  ) {
    this.given = new Map(entriesOf(map, caller).map(([name, value]) => [name.toLowerCase(), value]));
    for (const [name, fixed] of Object.entries(FIXED_OPTIONS)) {
      const value = this.text(name);
      if (value !== undefined && value.toLowerCase() !== fixed)
        throw unsupported(`The option ${name} = ${quoteName(value)} of ${caller}`);
    }
  }

  text(name: string): string | undefined {
    return this.given.get(name.toLowerCase()) ?? undefined;
  }

  flag(name: string, otherwise = false): boolean {
    const value = this.text(name)?.toLowerCase() ?? String(otherwise);
    if (value === 'true' || value === 'false') return value === 'true';
    throw new FlintheadError(
      'INVALID_OPTIONS',
      `The option ${name} of ${this.caller} must be true or false, not ${quoteName(value)}.`,
    );
  }

  leniency(): number {
    return LENIENCIES.reduce(
      (all, [name, leniency, byDefault]) => (this.flag(name, byDefault) ? all | leniency : all),
      0,
    );
  }

  timeFormats({ now, timeZone: session }: Settings): TimeFormats {
    const timeZone = this.text('timeZone') ?? session;
    requireZone(timeZone);
    return {
      ansi: false,
      now,
      timeZone,
      date: this.text('dateFormat'),
      timestamp: this.text('timestampFormat'),
      timestamp_ntz: this.text('timestampNTZFormat'),
    };
  }
}
