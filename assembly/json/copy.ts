// Tokens back to text.
import { allocateRecord } from '../core/arena';
import { byteAt, COLON, MINUS, ZERO } from '../core/ascii';
import { copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_ARRAY, OPEN_OBJECT } from './characters';
import { NumberReader } from './numbers';
import { Token, tokenAt } from './token';
import { writeJsonFloat, writeString } from './write-scalars';
import { Kind } from './kinds';

/** Spells values anew, as Jackson's `copyCurrentStructure` does: no white space, and fractions as doubles. */
@unmanaged
export class Copier {
  out: TextWriter;
  numbers: NumberReader;
  escapesPairs: bool;

  static create(out: TextWriter): Copier {
    const copier = allocateRecord<Copier>();
    copier.out = out;
    copier.numbers = NumberReader.create();
    copier.escapesPairs = true;
    return copier;
  }

  copy(token: Token): void {
    const kind = token.kind;
    if (kind == Kind.String) writeString(this.out, token.start, token.size, this.escapesPairs);
    else if (kind == Kind.Array || kind == Kind.Object) this.container(token, kind == Kind.Object);
    else if (kind == Kind.Integer) this.integer(token.start, token.start + token.size);
    else if (kind < Kind.Integer) this.out.write(token.start, token.size);
    else writeJsonFloat(this.out, this.numbers.double(token), false, this.numbers.shortest);
  }

  private integer(start: usize, end: usize): void {
    const negative = byteAt(start) == MINUS;
    let first = start + usize(negative);
    while (first + 1 < end && byteAt(first) == ZERO) first++;
    if (negative && byteAt(first) != ZERO) this.out.writeByte(MINUS);
    this.out.write(first, end - first);
  }

  private container(token: Token, isObject: bool): void {
    const out = this.out;
    out.writeByte(isObject ? OPEN_OBJECT : OPEN_ARRAY);
    for (let child = token.following, end = token.after; child != end; child = child.after) {
      if (child != token.following) out.writeByte(COMMA);
      if (isObject) {
        this.copy(child);
        out.writeByte(COLON);
        child = child.following;
      }
      this.copy(child);
    }
    out.writeByte(isObject ? CLOSE_OBJECT : CLOSE_ARRAY);
  }
}

/** Copies tokens as they stand, and returns the first row of another kind. So tight a loop overlaps its cache misses. */
function copySources(tokens: Column, kinds: i32, out: TextWriter): i32 {
  const values = out.column.values;
  const ends = out.column.offsets + 4;
  let written: usize = 0;
  let row = 0;
  for (; row < tokens.length && tokenAt(tokens, row).isAmong(kinds); row++) {
    const token = tokenAt(tokens, row);
    const size = token.size;
    copyOver(values + written, token.start, size);
    put<usize>(ends, row, (written += size));
  }
  out.cursor = values + written;
  return row;
}

/** The text of the tokens of some kinds, and null for the rest. A string gives its contents; anything else its source, unless `respells`. */
export function jsonTexts(tokens: Column, kinds: i32, respells: bool): Column {
  let size: u64 = 0;
  for (let row = 0; row < tokens.length; row++) size += u64(tokenAt(tokens, row).size);
  const out = TextWriter.create(tokens.length, size);
  const copier = Copier.create(out);
  for (let row = copySources(tokens, respells ? kinds & (1 << Kind.String) : kinds, out); row < tokens.length; row++) {
    const token = tokenAt(tokens, row);
    if (!token.isAmong(kinds)) out.column.setNull(row);
    else if (respells && token.kind != Kind.String) copier.copy(token);
    else out.write(token.start, token.size);
    out.endRow(row);
  }
  return out.column;
}
