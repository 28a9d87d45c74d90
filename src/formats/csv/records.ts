// The records of a block of CSV text, as the kernels find them.
import { allocateInts } from '../../memory/arena.js';
import type { Column } from '../../columns/column.js';
import { copyOut } from '../../memory/copy.js';
import { kernels } from '../../memory/kernels.js';
import { bytesAt, intsAt } from '../../memory/pages.js';
import type { Rows } from '../../columns/select.js';
import { fromValues } from '../../columns/values.js';
import { STRING } from '../../types/data-type.js';
import type { Block } from '../common/blocks.js';

/** Each character is ASCII, or empty where there is none. */
export interface Dialect {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  readonly trims: boolean;
}

const ABSENT = 0xff;
const STRAY_QUOTES_OFFSET = 16;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const codeOf = (character: string): number => (character ? character.charCodeAt(0) : ABSENT);

function allocateDialect({ delimiter, quote, escape, trims }: Dialect): number {
  return allocateInts([codeOf(delimiter), codeOf(quote), codeOf(escape), Number(trims), 0]);
}

export function lastBoundary({ address, size }: Block, dialect: Dialect): number {
  return kernels.lastCsvBoundary(address, size, allocateDialect(dialect));
}

export class Records {
  readonly lineEnds: number;
  private readonly bounds: Column;
  private readonly rules: number;

  constructor(
    private readonly block: Block,
    private readonly dialect: Dialect,
  ) {
    this.rules = allocateDialect(dialect);
    this.lineEnds = kernels.countCsvLines(block.address, block.size);
    this.bounds = kernels.splitCsv(block.address, block.size, this.lineEnds, this.rules);
  }

  get length(): number {
    return this.bounds.length;
  }

  /** How many fields start with a quote but are not quoted. */
  get strayQuotes(): number {
    return intsAt(this.rules + STRAY_QUOTES_OFFSET, 1)[0];
  }

  /** A RecordKind for each record. */
  kinds(minFields: number, maxFields: number): Column {
    return kernels.csvRecordKinds(this.bounds, minFields, maxFields, codeOf(this.dialect.delimiter));
  }

  fields(rows: Rows, index: number, nullValue: string, quotesMakeText: boolean): Column {
    return kernels.csvFields(this.bounds, rows, index, this.rules, fromValues([nullValue], STRING), quotesMakeText);
  }

  hasUnclosedQuote(record: number): boolean {
    return this.bounds.validity !== 0 && bytesAt(this.bounds.validity + record, 1)[0] === 0;
  }

  fieldCount(record: number): number {
    return this.boundsOf(record).length - 1;
  }

  /** Where a record starts within the block; for the one after the last, the block's end. */
  offsetOf(record: number): number {
    return record < this.length ? (this.boundsOf(record)[0] >>> 0) - this.block.address : this.block.size;
  }

  lineEndsBetween(first: number, record: number): number {
    const start = this.offsetOf(first);
    return kernels.countCsvLines(this.block.address + start, this.offsetOf(record) - start);
  }

  text(record: number): string {
    const bounds = this.boundsOf(record);
    return between(bounds[0], bounds[bounds.length - 1]);
  }

  /** A record's fields as they are written, with their quotes. */
  rawFields(record: number): string[] {
    const bounds = this.boundsOf(record);
    return Array.from(bounds.subarray(1), (next, index) => between(bounds[index], next));
  }

  private boundsOf(record: number): Int32Array {
    const [start, end] = intsAt(this.bounds.offsets + 4 * record, 2);
    return intsAt(this.bounds.children[0].values + 4 * start, end - start);
  }
}

function between(start: number, next: number): string {
  return decoder.decode(copyOut(start >>> 0, (next - start - 1) >>> 0));
}
