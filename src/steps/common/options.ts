// Options and their kinds. Each kind gives its TypeScript type, its check and its entry in the reference.
import type { Table } from 'apache-arrow';
import type { Plan } from '../../plan/logical/plan.js';
import type { DataType, StructField } from '../../types/data-type.js';
import { parseType } from '../../types/ddl.js';
import { abridge, didYouMean, FlintheadError, quoteName } from '../../types/errors.js';
import { isRecord, readSchema, type SchemaInput } from '../../types/schema.js';

export type Path = readonly (string | number)[];
export type JsonSchema = Readonly<Record<string, unknown>>;

export interface Reading {
  /** The keys that lead to the option, as they were written, for errors. */
  readonly path: Path;
  /** Finds a table by its name, or takes the table itself. */
  readonly table: (reference: unknown) => Plan | undefined;
}

/** `Given` is what a user writes, and `Read` what a step gets. */
export interface OptionType<Given, Read> {
  /** Such as "a list of strings". */
  readonly label: string;
  /** What a pipeline file may hold for it. */
  readonly json: JsonSchema;
  /** The options of a group, or of each item of a list of groups. */
  readonly options?: Options | undefined;
  read(value: unknown, reading: Reading): Read;
  /** Only carries the type. */
  readonly given?: Given;
}

export interface Option<Given = unknown, Read = unknown, IsRequired extends boolean = boolean> {
  readonly type: OptionType<Given, Read>;
  readonly description: string;
  readonly isRequired: IsRequired;
  readonly fallback?: Given;
  /** Other names that are accepted for it. */
  readonly aliases?: readonly string[];
}

export type Options = Readonly<Record<string, Option>>;
type GivenOf<O> = O extends { readonly type: OptionType<infer Given, unknown> } ? Given : never;
type RequiredNames<O extends Options> = {
  [Name in keyof O]: O[Name]['isRequired'] extends true ? Name : never;
}[keyof O];

export type GivenOptions<O extends Options> = { readonly [Name in RequiredNames<O>]: GivenOf<O[Name]> } & {
  readonly [Name in Exclude<keyof O, RequiredNames<O>>]?: GivenOf<O[Name]>;
};
export type ReadOptions<O extends Options> = { readonly [Name in keyof O]: ReturnType<O[Name]['type']['read']> };

export function required<Given, Read>(type: OptionType<Given, Read>, description: string): Option<Given, Read, true> {
  return { type, description, isRequired: true };
}

export function optional<Given, Read>(
  type: OptionType<Given, Read>,
  description: string,
): Option<Given, Read | undefined, false> {
  return { type, description, isRequired: false };
}

export function defaulted<Given, Read>(
  type: OptionType<Given, Read>,
  fallback: NoInfer<Given>,
  description: string,
): Option<Given, Read, false> {
  return { type, description, isRequired: false, fallback };
}

export function invalidOption(message: string): FlintheadError {
  return new FlintheadError('INVALID_OPTION', message);
}

/** It knows its option, so that a pipeline file can point at it. */
export class OptionError extends FlintheadError {
  constructor(
    readonly path: Path,
    message: string,
    code = 'INVALID_OPTION',
  ) {
    super(code, message);
  }
}

const within = (reading: Reading, key: string | number): Reading => ({ ...reading, path: [...reading.path, key] });
const showPath = (path: Path): string =>
  quoteName(path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key)).join(''));

function describe(value: unknown): string {
  if (Array.isArray(value)) return value.length ? 'a list' : 'an empty list';
  return isRecord(value) ? 'an object' : abridge(typeof value === 'string' ? JSON.stringify(value) : String(value));
}

/** `read` gives undefined for a value of the wrong kind. */
export function optionType<Given, Read>(
  label: string,
  read: (value: unknown, reading: Reading) => Read | undefined,
  json: JsonSchema = {},
): OptionType<Given, Read> {
  return {
    label,
    json,
    read(value, reading) {
      try {
        const result = read(value, reading);
        if (result !== undefined) return result;
      } catch (error) {
        if (!(error instanceof FlintheadError) || error instanceof OptionError) throw error;
        throw new OptionError(reading.path, `In ${showPath(reading.path)}: ${error.message}`, error.code);
      }
      throw new OptionError(reading.path, `${showPath(reading.path)} must be ${label}, but is ${describe(value)}.`);
    },
  };
}

export type Scalar = string | number | bigint | boolean;

const isScalar = (value: unknown): value is Scalar => ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
const asText = (value: unknown): string | undefined => (isScalar(value) ? String(value) : undefined);
const SCALAR_JSON = { type: ['string', 'number', 'boolean'] };

export const text = optionType<string, string>('a string', asText, SCALAR_JSON);
/** A number stands for its text. */
export const textOrNumber = optionType<string | number, string>('a string', asText, SCALAR_JSON);
export const scalar = optionType<Scalar, Scalar>(
  'a string, number or boolean',
  (value) => (isScalar(value) ? value : undefined),
  SCALAR_JSON,
);

/** The words that HOCON and YAML 1.1 read as booleans. */
export const flag = optionType<boolean, boolean>(
  'true or false',
  (value) =>
    /^(?:true|yes|on)$/i.test(asText(value) ?? '') ||
    (/^(?:false|no|off)$/i.test(asText(value) ?? '') ? false : undefined),
  { type: 'boolean' },
);

export const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Text is taken too, since a pipeline file keeps a spelling such as 0.60. */
function numberType(
  label: string,
  type: 'number' | 'integer',
  minimum: number,
  maximum: number,
): OptionType<number, number> {
  return optionType(
    label,
    (value) => {
      const number = NUMERAL.test(asText(value) ?? '') ? Number(value) : NaN;
      return number >= minimum && number <= maximum && (type === 'number' || Number.isInteger(number))
        ? number
        : undefined;
    },
    { type, minimum, maximum },
  );
}

export const fraction = numberType('a number from 0 to 1', 'number', 0, 1);
export const wholeNumber = numberType('a whole number, 0 or more', 'integer', 0, Number.MAX_SAFE_INTEGER);

/** What is left of a name once its case and separators are gone. */
export const spelling = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

/** One of a few words, in any letter case. */
export function oneOf<const Word extends string>(...words: Word[]): OptionType<Word, Word> {
  return optionType(
    `one of ${words.join(', ')}`,
    (value) => words.find((word) => typeof value === 'string' && spelling(word) === spelling(value)),
    { enum: words },
  );
}

export const dataType = optionType<string, DataType>(
  'a type',
  (value) => (typeof value === 'string' ? parseType(value) : undefined),
  { type: 'string' },
);
export const schema = optionType<SchemaInput, readonly StructField[]>('a schema', readSchema, {
  type: ['string', 'object'],
});
export const table = optionType<string | Table, Plan>(
  'a table or its name',
  (value, reading) => reading.table(asText(value) ?? value),
  { type: 'string' },
);

export function listOf<Given, Read>(
  item: OptionType<Given, Read>,
  label: string,
  fewest = 0,
): OptionType<readonly Given[], Read[]> {
  const list = optionType<readonly Given[], Read[]>(
    label,
    (value, reading) =>
      Array.isArray(value) && value.length >= fewest
        ? Array.from(value, (each, index) => item.read(each, within(reading, index)))
        : undefined,
    { type: 'array', items: item.json, minItems: fewest },
  );
  return { ...list, options: item.options };
}

export const texts = listOf(text, 'a list of strings');
export const someTexts = listOf(text, 'a list of one or more strings', 1);
export const oneOrSomeTexts = optionType<string | readonly string[], string[]>(
  'a string or a list of strings',
  (value, reading) => (isScalar(value) ? [String(value)] : someTexts.read(value, reading)),
  { anyOf: [text.json, someTexts.json] },
);

/** An object puts keys such as `1` first, whatever their written order, so a Map is taken too. */
export function entriesOf(value: unknown): [string, unknown][] | undefined {
  if (value instanceof Map) return Array.from(value, ([key, each]) => [String(key), each]);
  return isRecord(value) ? Object.entries(value) : undefined;
}

/** Pairs in their written order, under names of the user's own. */
export function mapTo<Given, Read>(
  item: OptionType<Given, Read>,
  label: string,
): OptionType<Readonly<Record<string, Given>> | ReadonlyMap<string, Given>, [string, Read][]> {
  return optionType(
    label,
    (value, reading) => entriesOf(value)?.map(([key, each]) => [key, item.read(each, within(reading, key))]),
    { type: 'object', additionalProperties: item.json },
  );
}

export function readOptions<O extends Options>(options: O, given: object, reading: Reading): ReadOptions<O> {
  const names = new Map(
    Object.entries(options).flatMap(([name, { aliases = [] }]) =>
      [name, ...aliases].map((each) => [spelling(each), name] as const),
    ),
  );
  const written = new Map<string, [key: string, value: unknown]>();
  for (const [key, value] of entriesOf(given) ?? []) {
    const name = names.get(spelling(key));
    const { path } = within(reading, key);
    if (name === undefined) {
      const hint = didYouMean(key, Object.keys(options)) || ' The step takes none.';
      throw new OptionError(path, `There is no option ${showPath(path)}.${hint}`);
    }
    if (value === undefined || value === null) continue;
    if (written.has(name))
      throw new OptionError(path, `The option ${showPath([...reading.path, name])} is given twice.`);
    written.set(name, [key, value]);
  }
  const read = Object.entries(options).map(([name, { type, fallback, isRequired }]) => {
    const [key, value] = written.get(name) ?? [name, fallback];
    const inner = within(reading, key);
    if (value === undefined && isRequired)
      throw new OptionError(
        inner.path,
        `The option ${showPath(inner.path)} is missing or null. It takes ${type.label}.`,
      );
    return [name, value === undefined ? undefined : type.read(value, inner)];
  });
  return Object.fromEntries(read) as ReadOptions<O>;
}

/** An option that has options of its own. */
export function group<O extends Options>(options: O, label: string): OptionType<GivenOptions<O>, ReadOptions<O>> {
  const read = (value: unknown, reading: Reading): ReadOptions<O> | undefined =>
    isRecord(value) ? readOptions(options, value, reading) : undefined;
  return { ...optionType(label, read, { type: 'object' }), options };
}
