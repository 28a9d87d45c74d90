// One block of CSV text to columns, on any thread.
import { RecordKind } from '../../../assembly/csv/kinds.js';
import type { Column } from '../../columns/column.js';
import { andNot, validFlags } from '../../columns/flags.js';
import { compare } from '../../columns/keys.js';
import { flaggedRows, type Rows } from '../../columns/select.js';
import { constantOf, valueAt } from '../../columns/values.js';
import { readerOfColumns } from '../../exec/arrow/tasks.js';
import { withScratch } from '../../memory/arena.js';
import { kernels } from '../../memory/kernels.js';
import { bytesAt, intsAt } from '../../memory/pages.js';
import type { SplitReader } from '../../plan/table-provider.js';
import { portable } from '../../platform/portable.js';
import { castColumn } from '../../sql/casts/cast.js';
import { type DataType, isNumeric, STRING, TINYINT, typeName } from '../../types/data-type.js';
import { quoteName } from '../../types/errors.js';
import { showValue } from '../../types/value.js';
import type { Block } from '../common/blocks.js';
import type { MalformedRecord } from '../common/format.js';
import { dropsZeros, holds, type Profile, profileOf } from './infer.js';
import { type Dialect, Records } from './records.js';

/** How records become rows. */
export interface RowRules {
  readonly dialect: Dialect;
  readonly minFields: number;
  readonly maxFields: number;
  readonly nullValue: string;
  /** Whether `""` is an empty string, and not null. */
  readonly quotesMakeText: boolean;
  /** Empty where no fraction may be taken for a number. */
  readonly decimalMark: string;
}

export interface CsvColumn {
  readonly name: string;
  /** Its place in a record. */
  readonly index: number;
  /** Void for a column that has had no value so far, which is given as strings. */
  readonly type: DataType;
}

export interface Parsing extends RowRules {
  /** By their indexes among the fields. */
  readonly wanted: ReadonlyMap<number, CsvColumn>;
  /** Columns that are not wanted, but whose values must fit all the same. */
  readonly watched: readonly CsvColumn[];
  /** The user gave the types, so a value that does not fit is its record's fault. */
  readonly isDeclared: boolean;
  readonly timeZone: string;
}

/** Lines count from 0 at the block's start. */
export interface ParsedBlock {
  readonly lineEnds: number;
  /** How many rows without a value were left out at the end. */
  readonly emptyAtEnd: number;
  readonly malformed: readonly MalformedRecord[];
  /** The first value that its column's inferred type cannot hold. There are no rows then. */
  readonly misfit: { readonly line: number; readonly column: CsvColumn; readonly value: string } | undefined;
  readonly strayQuotes: number;
  /** The columns in which a number lost zeros at its end. */
  readonly shortened: readonly string[];
}

const numbersOf = (rows: Rows): Int32Array => intsAt(rows.values, rows.length);
const kindsBelow = (kinds: Column, kind: RecordKind): Column =>
  compare('less', kinds, constantOf(kind, TINYINT, kinds.length), TINYINT);

function faultOf(records: Records, record: number, { maxFields, dialect }: RowRules): string {
  if (records.hasUnclosedQuote(record))
    return 'A quoted field is not closed. Check `quote` and `escape` (--quote, --escape), and that the file is whole.';
  const count = records.fieldCount(record);
  const remedy =
    count < maxFields
      ? '`padRows` (--pad-rows) fills short rows with nulls'
      : `A value with ${JSON.stringify(dialect.delimiter)} in it needs quotes`;
  const found = `There ${count === 1 ? 'is 1 field' : `are ${count} fields`} where ${maxFields} should be.`;
  return `${found} ${remedy}; or see --delimiter and --skip-lines.`;
}

class BlockParser {
  private readonly records: Records;
  private readonly kinds: Column;
  private readonly faults = new Map<number, string>();
  private readonly shortened: string[] = [];
  private misfit: { record: number; column: CsvColumn; value: string } | undefined;

  constructor(
    private readonly parsing: Parsing,
    block: Block,
  ) {
    this.records = new Records(block, parsing.dialect);
    this.kinds = this.records.kinds(parsing.minFields, parsing.maxFields);
  }

  /** With `endsFile`, no value follows the block. */
  parse(endsFile: boolean): SplitReader {
    const { records, kinds, parsing } = this;
    const readWanted = (rows: Rows): Map<number, Column> =>
      new Map(Array.from(parsing.wanted, ([index, column]) => [index, this.read(column, rows)]));
    let rows = flaggedRows(kindsBelow(kinds, RecordKind.Blank));
    for (const column of parsing.watched) withScratch(() => void this.read(column, rows));
    let columns = readWanted(rows);
    if (this.faults.size) {
      rows = flaggedRows(kindsBelow(kinds, RecordKind.Blank));
      columns = readWanted(rows);
    }
    const kindOf = bytesAt(kinds.values, kinds.length);
    const length = endsFile
      ? numbersOf(rows).findLastIndex((record) => kindOf[record] === RecordKind.Filled) + 1
      : rows.length;
    const findings: ParsedBlock = {
      lineEnds: records.lineEnds,
      emptyAtEnd: rows.length - length,
      malformed: this.malformed(kindOf),
      misfit: this.misfit && { ...this.misfit, line: records.lineEndsBetween(0, this.misfit.record) },
      strayQuotes: records.strayQuotes,
      shortened: this.shortened,
    };
    return readerOfColumns(this.misfit ? 0 : length, columns, findings);
  }

  private read(column: CsvColumn, rows: Rows): Column {
    const { nullValue, quotesMakeText, decimalMark, isDeclared, timeZone } = this.parsing;
    const { type, index } = column;
    const isString = type.kind === 'string' || type.kind === 'void';
    const text = this.records.fields(rows, index, nullValue, quotesMakeText && isString);
    if (!isDeclared && type.kind !== 'string') this.checkInferred(column, text, rows);
    if (isString || this.misfit) return text;
    const plain = decimalMark === ',' && isNumeric(type) ? kernels.pointsForCommas(text) : text;
    const values = castColumn(plain, STRING, type, { mode: 'try', byName: false, reported: false, timeZone, now: 0n });
    if (values.validity) this.noteFailures(column, text, andNot(validFlags(text), validFlags(values)), rows);
    return values;
  }

  private checkInferred(column: CsvColumn, text: Column, rows: Rows): void {
    const profileTo = (length: number): Profile => profileOf({ ...text, length }, this.parsing.decimalMark);
    const profile = profileTo(text.length);
    if (dropsZeros(column.type, profile)) this.shortened.push(column.name);
    if (holds(column.type, profile)) return;
    let [fitting, failing] = [0, text.length];
    while (failing - fitting > 1) {
      const middle = (fitting + failing) >> 1;
      if (holds(column.type, profileTo(middle))) fitting = middle;
      else failing = middle;
    }
    const record = numbersOf(rows)[fitting];
    if (record < (this.misfit?.record ?? Infinity))
      this.misfit = { record, column, value: showValue(valueAt(text, STRING, fitting), STRING) };
  }

  private noteFailures({ name, type }: CsvColumn, text: Column, failed: Column, rows: Rows): void {
    const [records, kindOf] = [numbersOf(rows), bytesAt(this.kinds.values, this.kinds.length)];
    for (const row of numbersOf(flaggedRows(failed))) {
      const value = showValue(valueAt(text, STRING, row), STRING);
      if (!this.faults.has(records[row]))
        this.faults.set(records[row], `${value} in the column ${quoteName(name)} is not a valid ${typeName(type)}.`);
      kindOf[records[row]] = RecordKind.Malformed;
    }
  }

  private malformed(kindOf: Uint8Array): MalformedRecord[] {
    const { records, kinds } = this;
    const flags = compare('equal', kinds, constantOf(RecordKind.Malformed, TINYINT, kindOf.length), TINYINT);
    let [line, previous] = [0, 0];
    return Array.from(numbersOf(flaggedRows(flags)), (record) => {
      line += records.lineEndsBetween(previous, record);
      previous = record;
      const reason = this.faults.get(record) ?? faultOf(records, record, this.parsing);
      return { line, reason, text: records.text(record) };
    });
  }
}

export const csvReader = portable(
  'csv',
  ({ parsing, block, endsFile }: { parsing: Parsing; block: Block; endsFile: boolean }) =>
    new BlockParser(parsing, block).parse(endsFile),
);

interface Profiling extends RowRules {
  readonly indexes: readonly number[];
}

export function profileBlock(profiling: Profiling, block: Block): { lineEnds: number; profiles: Profile[] } {
  const { dialect, minFields, maxFields, nullValue, decimalMark, indexes } = profiling;
  const records = new Records(block, dialect);
  const rows = flaggedRows(kindsBelow(records.kinds(minFields, maxFields), RecordKind.Blank));
  const profiles = indexes.map((index) =>
    withScratch(() => profileOf(records.fields(rows, index, nullValue, false), decimalMark)),
  );
  return { lineEnds: records.lineEnds, profiles };
}

export const profileTask = portable(
  'csv-profile',
  (profiling: Profiling) => (block: Block) => profileBlock(profiling, block),
);
