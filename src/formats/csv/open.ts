// Reads the start of a CSV file, and decides on its columns.
import { LARGE_BYTES } from '../../exec/arrow/tables.js';
import { guarded } from '../../memory/arena.js';
import type { Execution } from '../../plan/table-provider.js';
import type { ByteInput } from '../../storage/input.js';
import { toArrowField } from '../../types/arrow.js';
import { type DataType, isNested, STRING, type StructField, typeName } from '../../types/data-type.js';
import { abridge, FlintheadError, quoteName, unsupported } from '../../types/errors.js';
import { findNamed, unknownColumn } from '../../types/names.js';
import { type FileProvider, MAX_RECORD_BYTES, type ReadContext } from '../common/format.js';
import { uniqueNames } from './header.js';
import { holds, isText, merged, type Profile, typeOf } from './infer.js';
import { type CsvColumn, profileBlock } from './parse-task.js';
import { type CsvFile, csvSplits, profilesOf, recordTooLong } from './read.js';
import { type Layout, sniff } from './sniff.js';

const FILE_SAMPLE_BYTES = 2 ** 19;
/** A stream gets no second chance, so more of it is looked at. */
const STREAM_SAMPLE_BYTES = 2 ** 22;
/** For a guess at the number of rows. */
const TYPICAL_FIELD_BYTES = 8;
export const MAX_COLUMNS = 100_000;

interface Sample {
  readonly layout: Layout;
  readonly profiles: readonly Profile[];
  readonly isWhole: boolean;
}

async function sampleOf(input: ByteInput, context: ReadContext, isTsv: boolean): Promise<Sample> {
  const firstSize = input.rereadable ? FILE_SAMPLE_BYTES : STREAM_SAMPLE_BYTES;
  for (let size = firstSize; size <= 2 * MAX_RECORD_BYTES; size *= 2) {
    const bytes = await input.peek(size);
    const isWhole = bytes.length < size;
    const sample = guarded(() => {
      const layout = sniff(bytes, isWhole, isTsv, context);
      if (!layout) return undefined;
      const { maxFields } = layout.rules;
      if (maxFields > MAX_COLUMNS)
        throw new FlintheadError('LIMIT_EXCEEDED', `A file may have ${MAX_COLUMNS} columns; this has ${maxFields}.`);
      const indexes = Array.from({ length: maxFields }, (_, index) => index);
      return { layout, isWhole, profiles: profileBlock({ ...layout.rules, indexes }, layout.sample).profiles };
    });
    if (sample) return sample;
  }
  throw recordTooLong('One of the first two records');
}

const storedType = (type: DataType): DataType => (type.kind === 'void' ? STRING : type);

function sourceOf(file: CsvFile, columns: readonly CsvColumn[], hidden: readonly CsvColumn[]): FileProvider {
  return {
    fields: columns.map(({ name, type }) => toArrowField(name, storedType(type))),
    statistics: {
      rows: file.input.size && file.input.size / (TYPICAL_FIELD_BYTES * columns.length),
      isLarge: (file.input.size ?? Infinity) >= LARGE_BYTES / 2 && !file.isSampledWhole,
    },
    scan({ columns: indexes, memory }) {
      const wanted = new Map(indexes.map((index) => [index, columns[index]]));
      // Which rows a declared type rejects must not depend on which columns are used.
      const watched = file.context.schema
        ? columns.filter(({ type }, index) => !wanted.has(index) && type.kind !== 'string')
        : hidden;
      return csvSplits(file, wanted, watched, memory);
    },
  };
}

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const DRESSED_NUMBER = /^\s*[-−$€£(]?(?:[1-9]\d{0,2}(?:[,. ]\d{3})+|[1-9]\d*|0)(?:[.,]\d+)?[-)%]?\s*$/;

/** Text compares and sorts unlike numbers, so a column that only just misses being numbers is worth a word. */
function warnOfNearNumbers({ layout, context }: CsvFile, profiles: readonly Profile[]): void {
  const { firstRows, rules } = layout;
  uniqueNames(layout.names, profiles.length).forEach((name, index) => {
    if (!isText(profiles[index]) || !rules.decimalMark) return;
    const values = firstRows.map((row) => row[index]).filter((value) => value && value !== rules.nullValue);
    const odd = values.find((value) => !PLAIN_NUMBER.test(value.replace(rules.decimalMark, '.')));
    const isCode = values.some((value) => /^(?:0\d|\+)/.test(value));
    if (odd && !isCode && 2 * values.filter((value) => DRESSED_NUMBER.test(value)).length > values.length)
      context.warn(
        `The column ${quoteName(name)} looks like numbers, but stays text because of ${JSON.stringify(abridge(odd))}. ` +
          'See --null-value, --trim and --decimal, or cast it in a step.',
      );
  });
}

function inferredSource(file: CsvFile, profiles: readonly Profile[], isFullyInferred: boolean): FileProvider {
  const { input, layout, context } = file;
  const { allStrings, header = true } = context.options;
  const names = uniqueNames(layout.names, profiles.length);
  // Spreadsheets leave columns at the right that have neither a name nor a value.
  const isUsed = (profile: Profile, index: number): boolean => !header || !!layout.names[index] || profile.kinds !== 0;
  const width = profiles.findLastIndex(isUsed) + 1;
  const all = profiles.map((profile, index) => ({ name: names[index], index, type: typeOf(profile) }));
  const hidden = all.slice(width);

  async function inferFully(execution: Execution): Promise<FileProvider> {
    const indexes = all.flatMap(({ index }) =>
      isText(profiles[index]) || (allStrings && index < width) ? [] : [index],
    );
    const found = [...profiles];
    for await (const block of profilesOf(file, indexes, execution))
      indexes.forEach((index, place) => (found[index] = merged(found[index], block[place])));
    return inferredSource(file, found, true);
  }

  function typed(types: readonly DataType[]): FileProvider {
    // On a stream, text that comes late in an empty column is better kept than refused.
    const columns = types.map((type, index) => ({ ...all[index], type: input.rereadable ? type : storedType(type) }));
    const isCertain = hidden.length === 0 && (allStrings || profiles.every(isText));
    return {
      ...sourceOf(file, columns, hidden),
      inferFully: isFullyInferred || isCertain ? undefined : inferFully,
      retyping: {
        accepts: (index, type) => (allStrings ? type.kind === 'string' : holds(type, profiles[index])),
        apply: typed,
      },
    };
  }
  return typed(all.slice(0, width).map(({ type }) => (allStrings ? STRING : type)));
}

/** By name if the header has any of the schema's names, else by position. */
function declaredColumns({ layout, context }: CsvFile, schema: readonly StructField[]): CsvColumn[] {
  const nested = schema.find(({ type }) => isNested(type) || type.kind === 'void');
  if (nested)
    throw unsupported(`Reading ${quoteName(nested.name)} as ${typeName(nested.type)} from CSV`, 'Read it as a string.');
  const width = layout.rules.maxFields;
  const written = uniqueNames(layout.names, layout.names.length).map((name, index) => ({ name, index }));
  if (!schema.some(({ name }) => findNamed(written, name)) && (written.length === 0 || width === schema.length)) {
    if (written.length) context.warn("The header has none of the schema's names, so its columns were taken in order.");
    return schema.map((field, index) => ({ ...field, index }));
  }
  const columns = schema.map((field) => {
    const column = findNamed(written, field.name);
    if (!column) throw unknownColumn(field.name, written, 'The header has');
    return { ...field, index: column.index };
  });
  const taken = new Set(columns.map(({ index }) => index));
  const left = written
    .filter(({ index }) => layout.names[index] && !taken.has(index))
    .map(({ name }) => quoteName(name));
  if (left.length)
    context.warn(`The schema leaves out ${left.slice(0, 10).join(', ')}${left.length > 10 ? ' and more' : ''}.`);
  return columns;
}

export async function openCsv(input: ByteInput, context: ReadContext, isTsv: boolean): Promise<FileProvider> {
  const { layout, profiles, isWhole } = await sampleOf(input, context, isTsv);
  const { schema, options } = context;
  layout.warnings.forEach((warning) => context.warn(warning));
  const file = { input, layout, context, isSampledWhole: isWhole };
  if (profiles.length === 0) context.warn('The file is empty.');
  const repeated = uniqueNames(layout.names, layout.names.length).findIndex(
    (name, index) => layout.names[index] && name !== layout.names[index],
  );
  if (repeated >= 0)
    context.warn(
      `The header repeats ${quoteName(layout.names[repeated])}. Repeated names were given _2, _3 and so on.`,
    );
  if (!schema && !options.allStrings) warnOfNearNumbers(file, profiles);
  if (!schema) return inferredSource(file, profiles, isWhole);
  if (options.header !== false) return sourceOf(file, declaredColumns(file, schema), []);
  const rules = { ...layout.rules, minFields: options.padRows ? 1 : schema.length, maxFields: schema.length };
  return sourceOf({ ...file, layout: { ...layout, rules } }, declaredColumns(file, schema), []);
}
