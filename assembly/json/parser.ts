// Checks JSON and writes its tape, without recursion.
import { allocate, allocateRecord } from '../core/arena';
import { byteAt, CASE_BIT, COLON, isDigit, MINUS, SPACE } from '../core/ascii';
import { copyOver } from '../core/bytes';
import { Column } from '../core/column';
import { refuseSize } from '../core/host';
import { APOSTROPHE, CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_OBJECT, QUOTE, SLASH } from './characters';
import { Fault, isNamePart, Scanner } from './scanner';
import { LONGEST_TAPE, Token, TOKEN_SIZE } from './token';
import { Kind, Leniency } from './kinds';

/** Jackson's limit. */
const MAX_DEPTH = 1000;
/** Between two checks for room, no more than this is written. */
const HEADROOM: usize = 4 * TOKEN_SIZE;

@unmanaged
export class Parser {
  scanner: Scanner;
  /** The tape moves as it grows, so places on it are kept as distances from `base`. */
  base: usize;
  top: Token;
  limit: usize;
  documents: i32;

  /** For documents of `textSize` bytes in all. */
  static create(leniency: i32, textSize: usize, expectedTapeSize: usize): Parser {
    const scanner = allocateRecord<Scanner>();
    scanner.leniency = leniency;
    scanner.byLine = false;
    scanner.lastBlank = scanner.allows(Leniency.Comments) ? SLASH : SPACE;
    scanner.spare = 0;
    scanner.spareSize = textSize;
    const parser = allocateRecord<Parser>();
    const capacity = min(expectedTapeSize, LONGEST_TAPE / 8) + 1024;
    parser.scanner = scanner;
    parser.base = allocate(capacity + HEADROOM);
    parser.limit = parser.base + capacity;
    parser.clear();
    return parser;
  }

  @inline clear(): void {
    this.top = changetype<Token>(this.base);
    this.documents = 0;
  }

  private grow(top: Token): Token {
    const used = top.address - this.base;
    if (used > LONGEST_TAPE / 2) refuseSize();
    const base = allocate(2 * used + HEADROOM);
    copyOver(base, this.base, used);
    this.base = base;
    this.limit = base + 2 * used;
    return changetype<Token>(base + used);
  }

  /**
   * Adds a Source and a value or a Fault, and returns the Source, which lasts until the next
   * document is added. It spans the text that was read.
   */
  document(start: usize): Token {
    if (this.top.address > this.limit) this.top = this.grow(this.top);
    const position = this.top.address - this.base;
    const scanner = this.scanner;
    const end = this.value(start, this.top.following);
    const source = changetype<Token>(this.base + position);
    source.set(Kind.Source, start, (end ? end : scanner.faultPlace) - start);
    this.documents++;
    if (end) this.top = source.following.after;
    else this.replace(source, Kind.Fault);
    return source;
  }

  /** Puts the scanner's fault, or a Blank, in the place of the last document. */
  replace(source: Token, kind: Kind): void {
    source.following.set(kind, this.scanner.faultPlace, usize(this.scanner.fault));
    this.top = source.following.following;
  }

  /** Reads a row as Jackson does: up to the end of its first value. */
  row(text: Column, row: i32): Token {
    const scanner = this.scanner;
    const end = text.isValid(row) ? text.end(row) : text.start(row);
    scanner.end = end;
    const start = min(scanner.skip(text.start(row)), end);
    const source = this.document(start);
    const root = source.following;
    if (start == end) {
      this.replace(source, Kind.Blank);
    } else if (root.kind < Kind.String) {
      const next = scanner.peek(start + source.size);
      const isWord = root.kind < Kind.Integer || root.kind == Kind.NotFinite;
      if (isWord ? next > SLASH && isNamePart(next) : next > SPACE) this.replace(source, Kind.Fault);
    }
    return root;
  }

  /** The first token of each document. No more may be added after this. */
  roots(): Column {
    const roots = Column.of<usize>(this.documents);
    let source = changetype<Token>(this.base);
    for (let row = 0; row < roots.length; row++, source = source.following.after)
      roots.set<usize>(row, source.following.address);
    return roots;
  }

  private unusualKey(token: Token, start: usize): usize {
    const scanner = this.scanner;
    if (scanner.peek(start) == APOSTROPHE && scanner.allows(Leniency.SingleQuotes))
      return scanner.unusualString(token, start);
    let cursor = start;
    if (scanner.allows(Leniency.BareKeys)) while (isBareKeyPart(scanner.peek(cursor))) cursor++;
    token.set(Kind.String, start, cursor - start);
    return cursor > start ? cursor : scanner.fail(Fault.Key, start);
  }

  /** A key and its colon. Returns where the value starts. */
  @inline private key(token: Token, start: usize): usize {
    const scanner = this.scanner;
    let cursor = scanner.peek(start) == QUOTE ? scanner.string(token, start) : this.unusualKey(token, start);
    if (!cursor) return 0;
    if (byteAt(cursor) != COLON) cursor = scanner.skip(cursor);
    return scanner.peek(cursor) == COLON ? scanner.skip(cursor + 1) : scanner.fail(Fault.Colon, cursor);
  }

  @inline private scalar(token: Token, start: usize, first: u32): usize {
    const scanner = this.scanner;
    if (first == QUOTE) return scanner.string(token, start);
    const digits = start + usize(first == MINUS);
    if (isDigit(scanner.peek(digits))) return scanner.number(token, start, digits);
    if (first == APOSTROPHE && scanner.allows(Leniency.SingleQuotes)) return scanner.unusualString(token, start);
    return scanner.word(token, start);
  }

  /** Returns the cursor after the value, or 0. While a container is open, its size holds the place of the one around it. */
  private value(cursor: usize, token: Token): usize {
    const scanner = this.scanner;
    let open: usize = 0;
    let closer: u32 = 0;
    let depth = 0;
    while (true) {
      if (token.address > this.limit) token = this.grow(token);
      if (closer == CLOSE_OBJECT) {
        if (!(cursor = this.key(token, cursor))) return 0;
        token = token.following;
      }
      const first = scanner.peek(cursor);
      // The two opening brackets differ as a letter's cases do.
      if ((first | CASE_BIT) == OPEN_OBJECT) {
        if (++depth > MAX_DEPTH) return scanner.fail(Fault.Depth, cursor);
        token.set(first == OPEN_OBJECT ? Kind.Object : Kind.Array, cursor, open);
        open = token.address - this.base;
        closer = first == OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
        token = token.following;
        cursor = scanner.skip(cursor + 1);
        if (scanner.peek(cursor) != closer) continue;
      } else {
        if (!(cursor = this.scalar(token, cursor, first))) return 0;
        token = token.following;
      }
      while (depth && scanner.peek(cursor) != COMMA) {
        cursor = scanner.skip(cursor);
        if (scanner.peek(cursor) == COMMA) break;
        if (scanner.peek(cursor) != closer) return scanner.fail(Fault.Comma, cursor);
        const container = changetype<Token>(this.base + open);
        open = container.size;
        container.size = ++cursor - container.start;
        container.extendTo(token);
        closer = changetype<Token>(this.base + open).kind == Kind.Object ? CLOSE_OBJECT : CLOSE_ARRAY;
        depth--;
      }
      if (depth == 0) break;
      cursor = scanner.skip(cursor + 1);
    }
    return cursor;
  }
}

/** Jackson also takes `@`, `#`, `*`, `+` and `-` in a key without quotes. */
function isBareKeyPart(byte: u32): bool {
  return isNamePart(byte) || byte == 0x40 || byte == 0x23 || byte == 0x2a || byte == 0x2b || byte == MINUS;
}

/** The first token of each row. A null row is Blank. */
export function parseJson(text: Column, leniency: i32): Column {
  const size = usize(text.totalSize);
  const parser = Parser.create(leniency, size, 2 * size + 2 * TOKEN_SIZE * usize(text.length));
  for (let row = 0; row < text.length; row++) parser.row(text, row);
  return parser.roots();
}
