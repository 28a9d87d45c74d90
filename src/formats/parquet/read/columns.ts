// Puts a field's column together from the pages of its leaves. Pages that hold none of the wanted rows stay closed.
import {
  type Column,
  dictionaryOf,
  listColumn,
  nullColumn,
  sliceFixed,
  storedSize,
  structColumn,
} from '../../../columns/column.js';
import { joined } from '../../../columns/concat.js';
import { withoutDictionary } from '../../../columns/dictionary.js';
import { readRows, type Rows } from '../../../columns/select.js';
import type { OutputRange } from '../../../exec/pipeline/operator.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import { VOID } from '../../../types/data-type.js';
import { aligned, type ChunkPages, type OpenPage } from './pages.js';
import type { FieldShape, LeafShape } from './shape.js';
import { readValues } from './values.js';

const fewerRows = (): Error => new Error('it has fewer rows than the footer says');
const mismatch = (): Error => new Error('its levels do not agree');

/** The values in the flagged rows, and nulls in the others. */
function withNulls(values: Column, flags: Column): Column {
  if (values.length === flags.length) return values;
  return { ...kernels.spreadValues(values, flags), validity: flags.values, encoding: values.encoding };
}

/** The values of the slots from `start` on. `definitions` are those of the page, up to the last slot that is wanted. */
function valuesFrom(
  start: number,
  page: OpenPage,
  definitions: Column,
  pages: ChunkPages,
): [values: Column, present: Column] {
  const all = kernels.reachedSlots(definitions, pages.leaf.level);
  const present = sliceFixed(all, start, all.length - start);
  const skipped = kernels.countFlags({ ...all, length: start });
  return [readValues(page, pages.leaf, pages.dictionary, skipped, kernels.countFlags(present)), present];
}

function readFlatPage(page: OpenPage, start: number, length: number, pages: ChunkPages): Column {
  if (pages.leaf.level === 0) return readValues(page, pages.leaf, pages.dictionary, start, length);
  return withNulls(...valuesFrom(start, page, page.definitions(start + length), pages));
}

/** How many of the ascending numbers lie below a bound. */
function countBelow(numbers: Int32Array, bound: number): number {
  let low = 0;
  for (let high = numbers.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A dictionary whose values hardly repeat only costs a look-up at each use. */
function finished(parts: readonly Column[], { leaf, part }: ChunkPages): Column {
  const column = aligned(joined(parts));
  if (leaf.conversion.kind === 'null') return withoutDictionary(column);
  const count = dictionaryOf(column)?.values.length ?? 0;
  return leaf.isDictionary || 2 * count <= part.slotCount ? column : withoutDictionary(column);
}

/** Rows of a row group: `length` from `start` on, or only some of these, numbered from `start`. */
export interface WantedRows extends OutputRange {
  readonly rows: Rows | undefined;
}

function readFlat(pages: ChunkPages, { start, length, rows }: WantedRows): Column {
  const numbers = rows && intsAt(rows.values, rows.length);
  const parts: Column[] = [];
  let first = pages.part.firstRow - start;
  for (const page of pages) {
    const [pageStart, from, to] = [first, Math.max(first, 0), Math.min(first + page.slotCount, length)];
    const read = (row: number, count: number): Column => readFlatPage(page.open(), row - pageStart, count, pages);
    const [low, high] = numbers ? [countBelow(numbers, from), countBelow(numbers, to)] : [from, to];
    if (low < high)
      parts.push(rows ? readRows(sliceFixed(rows, low, high - low), length, read) : read(from, to - from));
    if ((first += page.slotCount) >= length) return finished(parts, pages);
  }
  throw fewerRows();
}

/** A leaf within lists: its slots, and the values of those that have one. */
interface Slots {
  readonly definitions: Column;
  readonly repetitions: Column;
  readonly values: Column;
}

/** A row may go on from one page to the next. */
function readSlots(pages: ChunkPages, { start, length }: OutputRange): Slots {
  const parts: Slots[] = [];
  let started = pages.part.firstRow - start;
  for (const data of pages) {
    const page = data.open();
    const repetitions = page.repetitions(data.slotCount);
    const from = started > 0 ? 0 : kernels.slotOfRow(repetitions, -started);
    const to = kernels.slotOfRow(repetitions, length - started);
    if (from < to) {
      const definitions = page.definitions(to);
      const [values] = valuesFrom(from, page, definitions, pages);
      parts.push({
        values,
        definitions: sliceFixed(definitions, from, to - from),
        repetitions: sliceFixed(repetitions, from, to - from),
      });
    }
    started += data.slotCount - kernels.countFlags(kernels.reachedSlots(repetitions, 1));
    if (started > length) break;
  }
  if (started < length) throw fewerRows();
  return {
    definitions: joined(parts.map((part) => part.definitions)),
    repetitions: joined(parts.map((part) => part.repetitions)),
    values: finished(
      parts.map((part) => part.values),
      pages,
    ),
  };
}

/** Also gives the slots of the first leaf, which tell where the groups around it are null or empty. */
function assemble(shape: FieldShape, slotsOf: (leaf: LeafShape) => Slots): [Column, Slots] {
  const children = shape.kind === 'leaf' ? [] : shape.children.map((child) => assemble(child, slotsOf));
  const slots = shape.kind === 'leaf' ? slotsOf(shape) : children[0][1];
  const [{ definitions, repetitions, values }, { floor, depth, level }] = [slots, shape];
  const present = kernels.reachedRows(definitions, repetitions, floor, depth, level);
  const [{ length }, count] = [present, kernels.countFlags(present)];
  const validity = count < length ? present.values : 0;
  const columns = children.map(([column]) => column);
  if (shape.kind === 'leaf') {
    if (count !== values.length) throw mismatch();
    return [nullIfVoid(withNulls(values, present), shape), slots];
  }
  if (shape.kind === 'struct') {
    if (columns.some((column) => column.length !== length)) throw mismatch();
    return [{ ...structColumn(length, columns), validity }, slots];
  }
  const offsets = kernels.listOffsets(definitions, repetitions, floor, depth, level + 1);
  const lists = { ...listColumn(length, offsets.values, columns[0]), validity };
  if (offsets.length !== length + 1 || storedSize(lists) !== columns[0].length) throw mismatch();
  return [lists, slots];
}

const nullIfVoid = (column: Column, { conversion }: LeafShape): Column =>
  conversion.kind === 'null' ? nullColumn(VOID, column.length) : column;

/** `withPages` runs some work on the pages of a leaf. At least one row must be wanted. */
export function readField(
  shape: FieldShape,
  wanted: WantedRows,
  withPages: <T>(leaf: LeafShape, work: (pages: ChunkPages) => T) => T,
): Column {
  if (shape.kind === 'leaf')
    return nullIfVoid(
      withPages(shape, (pages) => readFlat(pages, wanted)),
      shape,
    );
  return readRows(wanted.rows, wanted.length, (offset, length) => {
    const range = { start: wanted.start + offset, length };
    const [column] = assemble(shape, (leaf) => withPages(leaf, (pages) => readSlots(pages, range)));
    if (column.length !== length) throw mismatch();
    return column;
  });
}
