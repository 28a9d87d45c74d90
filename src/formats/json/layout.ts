// What stands between a file's records, and so where it may be cut.
import { Separator } from '../../../assembly/json/kinds.js';
import { type Column, filledColumn } from '../../columns/column.js';
import { kernels } from '../../memory/kernels.js';
import { bytesAt, intsAt } from '../../memory/pages.js';
import type { Block } from '../common/blocks.js';

export interface Layout {
  readonly separator: Separator;
  /** The byte by which lines are counted. */
  readonly lineEnd: number;
}

/** The numbers of a Nesting in assembly/json/boundaries.ts. */
export const enum Nesting {
  Depth,
  InString,
  AfterBackslash,
  LastComma,
  LastEnd,
  Size,
}

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const COMMA = 0x2c;

/** Two lines that each look like a whole value. */
const OBJECT_LINES = /^\{.*\}[ \t]*[\r\n]\s*\{.*(?:\}[ \t]*[\r\n]|$)/;
const ARRAY_LINES = /^\[.*\][ \t]*[\r\n]\s*\[/;

/** Files are often misnamed, so the name only decides where the text does not. */
export function layoutOf(head: Uint8Array, isNamedLines: boolean, hasPath: boolean): Layout {
  const text = new TextDecoder()
    .decode(head)
    .replace(/[\u2028\u2029]/g, '')
    .trimStart();
  const lineEnd = head.includes(RETURN) && !head.includes(LINE_FEED) ? RETURN : LINE_FEED;
  if (hasPath || (text.startsWith('[') && !(isNamedLines && ARRAY_LINES.test(text))))
    return { separator: Separator.Commas, lineEnd };
  const spansLines = isNamedLines ? /^\{[ \t]*[\r\n]\s*"/.test(text) : text.startsWith('{') && !OBJECT_LINES.test(text);
  return { separator: spansLines ? Separator.Spaces : Separator.Lines, lineEnd };
}

export const newNesting = (): Column => filledColumn(Nesting.Size, 4, 0);

/** The size of the whole records at the start of a block. */
export function lastBoundary({ address, size }: Block, separator: Separator): number {
  if (separator === Separator.Lines)
    return bytesAt(address, size).findLastIndex((byte) => byte === LINE_FEED || byte === RETURN) + 1;
  const nesting = newNesting();
  const state = intsAt(nesting.values, Nesting.Size);
  let boundary = 0;
  // A stray closing bracket is the parser's to report; the search goes on after it.
  for (let start = 0; start < size; state.fill(0)) {
    const passed = kernels.scanJsonNesting(nesting, address + start, size - start, false);
    const last = state[separator === Separator.Commas ? Nesting.LastComma : Nesting.LastEnd];
    if (last > 0) boundary = start + last;
    start += passed + 1;
  }
  // The next block starts at its first record, so that it has that record's line.
  const gap = bytesAt(address + boundary, size - boundary).findIndex(
    (byte) => byte > SPACE && !(byte === COMMA && separator === Separator.Commas),
  );
  return gap < 0 ? size : boundary + gap;
}
