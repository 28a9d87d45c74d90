// Tokens as a column of some type, one level of nesting at a time.
import { Kind, Note } from '../../../../assembly/json/kinds.js';
import { type Column, filledColumn, fixedColumn, sliceFixed, structColumn } from '../../../columns/column.js';
import { andNot, not, validFlags } from '../../../columns/flags.js';
import { choose, interleave } from '../../../columns/interleave.js';
import { flaggedRows, gather, keepWhere } from '../../../columns/select.js';
import { fromValues } from '../../../columns/values.js';
import { allocateInts } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import { type ArrayType, type DataType, type MapType, STRING, type StructField } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import type { LeafReader } from './leaves.js';
import { kindFlags, Kinds, type Tokens } from './tape.js';

/** Whose types are read: from_json's, those given for a file, or those inferred from it, which must hold every key. */
export type Dialect = 'spark' | 'declared' | 'inferred';

/** Every object takes a cell in each field, whether or not it has the key. */
const MAX_CELLS = 2 ** 27;

const failedFlags = (tokens: Tokens, values: Column): Column =>
  andNot(kindFlags(tokens, Kinds.Value), validFlags(values));

/** What does not fit becomes null, and is marked on the tape. */
export class TapeReader {
  private readonly notes = filledColumn(2, 4, 0);
  private cells = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly readLeaves: LeafReader,
  ) {}

  get misfits(): number {
    return intsAt(this.notes.values, 2)[Note.Misfits];
  }

  get repeats(): number {
    return intsAt(this.notes.values, 2)[Note.Repeats];
  }

  /** If `wrapsObjects`, an object may stand for an array of just that object. */
  read(tokens: Tokens, type: DataType, wrapsObjects = false): Column {
    const column = this.convert(tokens, type, wrapsObjects);
    // Spark takes any value for a void.
    return type.kind === 'void' && this.dialect === 'spark' ? column : this.checked(tokens, column);
  }

  /** Just the fields at the `wanted` indexes. */
  readStruct(tokens: Tokens, fields: readonly StructField[], wanted: readonly number[]): Column {
    return this.checked(tokens, this.struct(tokens, fields, wanted));
  }

  private checked(tokens: Tokens, column: Column): Column {
    const count = column.validity && kernels.markJsonMisfits(tokens, column);
    intsAt(this.notes.values, 2)[Note.Misfits] += count;
    return column;
  }

  private convert(tokens: Tokens, type: DataType, wrapsObjects: boolean): Column {
    if (type.kind === 'struct') return this.struct(tokens, type.fields, [...type.fields.keys()]);
    if (type.kind === 'array' || type.kind === 'map') return this.list(tokens, type, wrapsObjects);
    return this.readLeaves(tokens, type);
  }

  private list(tokens: Tokens, type: ArrayType | MapType, wrapsObjects: boolean): Column {
    const lists = kernels.jsonChildren(tokens, type.kind === 'map' ? Kind.Object : Kind.Array, wrapsObjects);
    const [items] = lists.children;
    const before = this.misfits;
    const values = this.read(items, type.kind === 'map' ? type.value : type.element);
    const child =
      type.kind === 'map' ? structColumn(items.length, [this.read(kernels.jsonKeys(items), type.key), values]) : values;
    const column = { ...lists, children: [child] };
    if (this.dialect !== 'spark' || this.misfits === before) return column;
    // A struct outlives a bad field, but an array or a map does not outlive a bad value.
    const failed = { ...items, validity: failedFlags(items, values).values };
    return keepWhere(column, not(kernels.hasValidElement({ ...lists, children: [failed] })));
  }

  private struct(tokens: Tokens, fields: readonly StructField[], wanted: readonly number[]): Column {
    const { length } = tokens;
    const isClosed = this.dialect === 'inferred';
    if (isClosed && (this.cells += length * wanted.length) > MAX_CELLS) {
      throw new FlintheadError(
        'LIMIT_EXCEEDED',
        `${length} objects in a row share ${wanted.length} keys too thinly to be columns. Give a \`schema\` with a MAP for them.`,
      );
    }
    const names = fromValues(
      fields.map(({ name }) => name),
      STRING,
    );
    const places = fields.map(() => wanted.length);
    wanted.forEach((index, position) => (places[index] = position));
    const placeColumn = fixedColumn(places.length, 4, allocateInts(places));
    const membersOf = (takesFirst: boolean): Tokens[] => {
      const all = kernels.jsonFields(tokens, names, placeColumn, wanted.length, isClosed, takesFirst, this.notes);
      return wanted.map((_, position) => sliceFixed(all, position * length, length));
    };
    const before = this.repeats;
    const lasts = membersOf(false);
    const firsts = this.dialect === 'spark' && this.repeats > before ? membersOf(true) : undefined;
    const children = wanted.map((index, position) =>
      firsts
        ? this.lastThatFits(firsts[position], lasts[position], fields[index].type)
        : this.read(lasts[position], fields[index].type),
    );
    return { ...structColumn(length, children), validity: kindFlags(tokens, Kinds.Object).values };
  }

  /** Of a repeated key, Spark keeps the earlier value if the later does not fit. */
  private lastThatFits(firsts: Tokens, lasts: Tokens, type: DataType): Column {
    const column = this.read(lasts, type);
    const rows = flaggedRows(not(kernels.compareIntegers(false, firsts, lasts)));
    if (rows.length === 0) return column;
    const later = gather(column, rows);
    const values = choose(failedFlags(gather(lasts, rows), later), this.read(gather(firsts, rows), type), later);
    return interleave([{ values: column }, { values, rows }], column.length);
  }
}
