// The kinds of option. Each gives its TypeScript type, its check and its entry in the reference.
import type { Table } from 'apache-arrow';
import type { Plan } from '../plan/plan.js';
import type { DataType, StructField } from '../types/data-type.js';
import { parseType } from '../types/ddl.js';
import { abridge, didYouMean, FlintheadError, quoteName } from '../types/errors.js';
import { isRecord, readSchema, type SchemaInput } from '../types/schema.js';

export interface Reading {
  /** The option's name, with the way to it, for errors. */
  readonly path: string;
  /** Finds a table by its name, or takes the table itself. */
  readonly table: (reference: unknown) => Plan | undefined;
}

/** `Given` is what a user writes, and `Read` what a step gets. */
export interface OptionType<Given, Read> {
  /** Such as "a list of strings". */
  readonly label: string;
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

function describe(value: unknown): string {
  if (Array.isArray(value)) return value.length ? 'a list' : 'an empty list';
  return isRecord(value) ? 'an object' : abridge(typeof value === 'string' ? JSON.stringify(value) : String(value));
}

/** `read` gives undefined for a value of the wrong kind. */
export function optionType<Given, Read>(
  label: string,
  read: (value: unknown, reading: Reading) => Read | undefined,
): OptionType<Given, Read> {
  return {
    label,
    read(value, reading) {
      const result = read(value, reading);
      if (result === undefined)
        throw invalidOption(`${quoteName(reading.path)} must be ${label}, but is ${describe(value)}.`);
      return result;
    },
  };
}

const within = (reading: Reading, key: string | number): Reading => ({
  ...reading,
  path: typeof key === 'number' ? `${reading.path}[${key}]` : reading.path ? `${reading.path}.${key}` : key,
});

function asText(value: unknown): string | undefined {
  return typeof value === 'string'
    ? value
    : typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean'
      ? String(value)
      : undefined;
}

export const text = optionType<string, string>('a string', asText);
/** A number stands for its text. */
export const textOrNumber = optionType<string | number, string>('a string', asText);
export const flag = optionType<boolean, boolean>('true or false', (value) =>
  typeof value === 'boolean' ? value : undefined,
);
export const dataType = optionType<string, DataType>('a type', (value) =>
  typeof value === 'string' ? parseType(value) : undefined,
);
export const schema = optionType<SchemaInput, readonly StructField[]>('a schema', readSchema);
export const table = optionType<string | Table, Plan>('a table or its name', (value, reading) => reading.table(value));

export function listOf<Given, Read>(
  item: OptionType<Given, Read>,
  label: string,
  fewest = 0,
): OptionType<readonly Given[], Read[]> {
  return optionType(label, (value, reading) =>
    Array.isArray(value) && value.length >= fewest
      ? Array.from(value, (each, index) => item.read(each, within(reading, index)))
      : undefined,
  );
}

export const texts = listOf(text, 'a list of strings');
export const someTexts = listOf(text, 'a list of one or more strings', 1);
export const oneOrSomeTexts = optionType<string | readonly string[], string[]>(
  'a string or a list of strings',
  (value, reading) => someTexts.read(Array.isArray(value) ? value : [value], reading),
);

/** Pairs in their written order, under names of the user's own. */
export function mapTo<Given, Read>(
  item: OptionType<Given, Read>,
  label: string,
): OptionType<Readonly<Record<string, Given>>, [string, Read][]> {
  return optionType(label, (value, reading) =>
    isRecord(value)
      ? Object.entries(value).map(([key, each]) => [key, item.read(each, within(reading, key))])
      : undefined,
  );
}

/** What is left of a name once its case and separators are gone. */
export const spelling = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

export function readOptions<O extends Options>(
  options: O,
  given: Readonly<Record<string, unknown>>,
  reading: Reading,
): ReadOptions<O> {
  const names = new Map(
    Object.entries(options).flatMap(([name, { aliases = [] }]) =>
      [name, ...aliases].map((each) => [spelling(each), name] as const),
    ),
  );
  const values = new Map<string, unknown>();
  for (const [key, value] of Object.entries(given)) {
    const name = names.get(spelling(key));
    if (name === undefined)
      throw invalidOption(
        `There is no option ${quoteName(within(reading, key).path)}.${didYouMean(key, Object.keys(options))}`,
      );
    if (values.has(name)) throw invalidOption(`The option ${quoteName(within(reading, name).path)} is given twice.`);
    values.set(name, value);
  }
  const read = Object.entries(options).map(([name, option]) => {
    const value = values.get(name) ?? option.fallback;
    if (value === undefined && option.isRequired)
      throw invalidOption(
        `The option ${quoteName(within(reading, name).path)} is missing. It takes ${option.type.label}.`,
      );
    return [name, value === undefined ? undefined : option.type.read(value, within(reading, name))];
  });
  return Object.fromEntries(read) as ReadOptions<O>;
}

/** An option that has options of its own. */
export function group<O extends Options>(
  options: O,
  label: string,
): OptionType<GivenOptions<O>, ReadOptions<O>> & { readonly options: O } {
  return {
    ...optionType(label, (value, reading) => (isRecord(value) ? readOptions(options, value, reading) : undefined)),
    options,
  };
}
