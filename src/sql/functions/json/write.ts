// Columns as JSON text, for to_json and for files.
import { Form } from '../../../../assembly/json/kinds.js';
import { type Column, fixedColumn, storedSize } from '../../../columns/column.js';
import { fillNulls } from '../../../columns/interleave.js';
import { expand, gather } from '../../../columns/select.js';
import { constantOf, fromValues, toValues } from '../../../columns/values.js';
import { allocateInts } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import {
  BIGINT,
  type DataType,
  isDatetime,
  isFloating,
  isIntegral,
  type MapType,
  STRING,
  type StructType,
} from '../../../types/data-type.js';
import { castToText } from '../../casts/to-text.js';
import { formatWithPattern } from '../../time/with-pattern.js';
import { requireZone, toLocal } from '../../time/zones.js';
import { base64Text } from './base64.js';
import { castOptions, patternFor, type TimeFormats } from './options.js';

export interface Writing {
  readonly formats: TimeFormats;
  readonly keepsNullFields: boolean;
  readonly sortsKeys: boolean;
  /** For files: microseconds are kept, decimals have no exponent, and a map's keys are spelled as casts spell them. */
  readonly exact: boolean;
}

/** A part in shared memory, and about how many bytes its rows will take. */
interface Part {
  readonly address: number;
  readonly size: number;
}

export const byName = (a: { name: string }, b: { name: string }): number =>
  Number(a.name > b.name) - Number(a.name < b.name);

function timeText(column: Column, type: DataType, { formats, exact }: Writing): Column {
  const pattern = patternFor(type, formats);
  if (pattern !== undefined) return formatWithPattern(column, type, pattern, formats.timeZone);
  if (type.kind === 'date') return kernels.formatDates(column);
  if (type.kind === 'timestamp_ntz') return kernels.formatJsonTimestamps(column, null, exact);
  return kernels.formatJsonTimestamps(toLocal(column, requireZone(formats.timeZone)), column, exact);
}

/** Spark spells a key as Java spells its inner form: a date as a count of days, a struct as `[1,a]`. */
function javaText(source: Column, type: DataType, formats: TimeFormats): Column {
  const column = expand(source);
  const text = (value: string, length = column.length): Column => constantOf(value, STRING, length);
  const inner = (child: Column, childType: DataType): Column =>
    fillNulls({ ...javaText(child, childType, formats), validity: child.validity }, text('null', child.length));
  const bracketed = (parts: Column[]): Column => kernels.concatText([text('['), ...parts, text(']')], column.length);
  if (type.kind === 'struct')
    return bracketed(
      type.fields.flatMap((field, index) => [text(index ? ',' : ''), inner(column.children[index], field.type)]),
    );
  if (type.kind === 'array')
    return bracketed([
      kernels.joinLists({ ...column, children: [expand(inner(column.children[0], type.element))] }, text(',')),
    ]);
  return castToText(column, isDatetime(type) ? BIGINT : type, castOptions(formats, 'legacy'));
}

/** The rows of the entries, with each map's in the order of their keys. */
function sortedEntries(maps: Column, keys: Column): Column {
  const entries = (toValues(keys, STRING) as string[]).map((name, row) => ({ name, row }));
  const offsets = Array.from(intsAt(maps.offsets, maps.length + 1));
  const rows = offsets.slice(1).flatMap((end, map) =>
    entries
      .slice(offsets[map], end)
      .sort(byName)
      .map(({ row }) => row),
  );
  return fixedColumn(rows.length, 4, allocateInts(rows));
}

function part(form: Form, column: Column, size: number, child = 0, scale = 0): Part {
  return { address: kernels.jsonPart(form, column, scale, child), size };
}

function textPart(text: Column, validity = text.validity): Part {
  return part(Form.String, { ...text, validity }, storedSize(text) * 1.125 + 5 * text.length);
}

/** Chains parts under their names, and gives the first. */
function chain(parts: readonly Part[], names: readonly string[]): number {
  const labels = fromValues(names, STRING);
  return parts.reduceRight((next, { address }, index) => kernels.linkJsonPart(address, next, labels, index), 0);
}

function mapPart(maps: Column, type: MapType, writing: Writing): Part {
  const { formats } = writing;
  const [keys, values] = maps.children[0].children.map(expand);
  const names = !writing.exact
    ? javaText(keys, type.key, formats)
    : type.key.kind === 'binary'
      ? base64Text(keys)
      : castToText(keys, type.key, castOptions(formats, 'try'));
  const order = writing.sortsKeys ? sortedEntries(maps, names) : undefined;
  const ordered = (column: Column): Column => (order ? gather(column, order) : column);
  const parts = [textPart(ordered(names)), describe(ordered(values), type.value, writing)];
  return part(Form.Map, maps, parts[0].size + parts[1].size + 3 * maps.length, chain(parts, ['', '']));
}

function structPart(structs: Column, type: StructType, writing: Writing): Part {
  const fields = type.fields.map(({ name, type }, index) => ({
    name,
    ...describe(structs.children[index], type, writing),
  }));
  if (writing.sortsKeys) fields.sort(byName);
  const size = fields.reduce(
    (total, field) => total + field.size + (field.name.length + 3) * structs.length,
    3 * structs.length,
  );
  return part(
    Form.Struct,
    structs,
    size,
    chain(
      fields,
      fields.map(({ name }) => name),
    ),
  );
}

function describe(source: Column, type: DataType, writing: Writing): Part {
  const column = expand(source);
  const size = column.length * (2 * column.width + 4);
  if (isIntegral(type)) return part(Form.Integer, column, size);
  if (isFloating(type)) return part(Form.Float, column, size);
  if (isDatetime(type)) return textPart(timeText(column, type, writing), column.validity);
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return part(Form.Boolean, column, size);
    case 'decimal':
      return part(Form.Decimal, column, size / 2, 0, type.scale);
    case 'binary':
      return textPart(base64Text(column), column.validity);
    case 'array': {
      const elements = describe(column.children[0], type.element, writing);
      return part(Form.Array, column, size + elements.size, elements.address);
    }
    case 'map':
      return mapPart(column, type, writing);
    case 'struct':
      return structPart(column, type, writing);
    default:
      return textPart(castToText(column, type, castOptions(writing.formats, 'legacy')), column.validity);
  }
}

/** A first guess at the size need not be more than this: the text grows as it must. */
const LARGEST_GUESS = 2 ** 27;

/** Each row as JSON between `lead` and `tail`. A null's text is empty. */
export function writeJson(column: Column, type: DataType, writing: Writing, lead = '', tail = ''): Column {
  const { address, size } = describe(column, type, writing);
  return kernels.writeJson(
    address,
    Math.min(size + (lead.length + tail.length) * column.length, LARGEST_GUESS),
    writing.keepsNullFields,
    writing.exact,
    constantOf(lead, STRING, 1),
    constantOf(tail, STRING, 1),
  );
}
