// Parses a piece of a file, which holds whole records. After a malformed one it goes on with the next.
import { byteAt, SPACE } from '../core/ascii';
import { Column } from '../core/column';
import { Nesting, scanNesting } from './boundaries';
import { COMMA, isLineEnd, OPEN_OBJECT, TAB } from './characters';
import { Parser } from './parser';
import { Fault } from './scanner';
import { Kind, Leniency, Separator } from './kinds';

function skipSpace(cursor: usize, end: usize): usize {
  while (cursor < end && (byteAt(cursor) == SPACE || byteAt(cursor) == TAB || isLineEnd(byteAt(cursor)))) cursor++;
  return cursor;
}

function endOfLine(cursor: usize, end: usize): usize {
  while (cursor < end && !isLineEnd(byteAt(cursor))) cursor++;
  return cursor;
}

/** Where a malformed record ends, by the rule that cut the file into pieces. */
function endOfMalformed(start: usize, end: usize, separator: Separator, nesting: Nesting): usize {
  nesting.depth = nesting.inString = nesting.afterBackslash = 0;
  if (separator == Separator.Commas) return scanNesting(nesting, start, end, true);
  if (separator == Separator.Lines || byteAt(start) != OPEN_OBJECT) return endOfLine(start, end);
  return min(scanNesting(nesting, start + 1, end, false) + 1, end);
}

/** Returns where the record and the space after it end. */
function readRecord(parser: Parser, start: usize, end: usize, separator: Separator, nesting: Nesting): usize {
  const scanner = parser.scanner;
  const source = parser.document(start);
  if (source.following.kind != Kind.Fault) {
    const next = min(scanner.skip(start + source.size), end);
    if (next == end || separator == Separator.Spaces) return next;
    if (separator == Separator.Lines ? isLineEnd(byteAt(next)) : byteAt(next) == COMMA) return next;
    scanner.fail(Fault.Trailing, next);
    parser.replace(source, Kind.Fault);
  }
  source.size = endOfMalformed(start, end, separator, nesting) - start;
  return start + source.size;
}

/** The first token of each record. Between commas, a blank is no record. */
export function parseJsonRecords(start: usize, size: usize, separator: i32): Column {
  const end = start + size;
  const parser = Parser.create(Leniency.NotFinite | Leniency.File, size, 2 * size);
  const nesting = Nesting.create();
  parser.scanner.end = end;
  parser.scanner.byLine = separator == Separator.Lines;
  for (let cursor = skipSpace(start, end); cursor < end; cursor = skipSpace(cursor, end)) {
    if (separator == Separator.Commas && byteAt(cursor) == COMMA) cursor++;
    else cursor = max(readRecord(parser, cursor, end, separator, nesting), cursor + 1);
  }
  return parser.roots();
}
