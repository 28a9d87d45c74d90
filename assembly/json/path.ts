// get_json_object, which follows Hive in how wildcards wrap and flatten what they find.
import { allocateRecord } from '../core/arena';
import { bytesEqual } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { CLOSE_ARRAY, COMMA, OPEN_ARRAY } from './characters';
import { Copier } from './copy';
import { Parser } from './parser';
import { Token } from './token';
import { Kind } from './kinds';

/** A path is a run of steps, as src/sql/functions/json/path.ts writes them. An action that is not negative is an index. */
const enum Action {
  End = -1,
  Member = -2,
  Every = -3,
}

@unmanaged
class Step {
  action: i32;
  nameSize: usize;

  @inline get name(): usize {
    return changetype<usize>(this) + 8;
  }

  @inline get next(): Step {
    return changetype<Step>(this.name + this.nameSize);
  }
}

const enum Style {
  /** A string is written without quotes. */
  Raw,
  Quoted,
  /** An array gives its elements, at any depth. */
  Flat,
}

/** Each method tells whether it found anything. */
@unmanaged
class PathWalker {
  copier: Copier;
  out: TextWriter;
  /** Where the row's text starts, counted from the column's. */
  rowStart: usize;

  @inline get written(): usize {
    return this.out.cursor - this.out.column.values;
  }

  private separate(): void {
    if (this.written > this.rowStart && load<u8>(this.out.cursor - 1) != OPEN_ARRAY) this.out.writeByte(COMMA);
  }

  walk(token: Token, step: Step, style: Style): bool {
    if (step.action == Action.End) return this.found(token, step, style);
    if (step.action == Action.Member) return token.kind == Kind.Object && this.member(token, step, style);
    if (token.kind != Kind.Array) return false;
    const next = step.next;
    if (step.action != Action.Every)
      return this.element(token, step.action, next, next.action == Action.Every ? Style.Quoted : style);
    if (next.action == Action.Every) return this.wrapped(token, next.next, Style.Flat) > 0;
    if (style == Style.Quoted) return this.wrapped(token, next, style) > 0;
    return this.wrappedIfSeveral(token, next, style == Style.Raw ? Style.Quoted : style);
  }

  private found(token: Token, step: Step, style: Style): bool {
    if (token.kind == Kind.Array && style == Style.Flat) return this.every(token, step, style) > 0;
    if (token.kind == Kind.String && style == Style.Raw) {
      this.out.write(token.start, token.size);
    } else {
      this.separate();
      this.copier.copy(token);
    }
    return true;
  }

  private member(object: Token, step: Step, style: Style): bool {
    for (let key = object.following, end = object.after; key != end; key = key.following.after) {
      if (key.size != step.nameSize || !bytesEqual(key.start, step.name, key.size)) continue;
      if (key.following.kind != Kind.Null && this.walk(key.following, step.next, style)) return true;
    }
    return false;
  }

  private element(array: Token, index: i32, step: Step, style: Style): bool {
    for (let child = array.following, end = array.after; child != end; child = child.after)
      if (index-- == 0) return this.walk(child, step, style);
    return false;
  }

  /** Counts the elements in which something was found. */
  private every(array: Token, step: Step, style: Style): i32 {
    let count = 0;
    for (let child = array.following, end = array.after; child != end; child = child.after)
      count += i32(this.walk(child, step, style));
    return count;
  }

  private wrapped(array: Token, step: Step, style: Style): i32 {
    this.separate();
    this.out.writeByte(OPEN_ARRAY);
    const count = this.every(array, step, style);
    this.out.writeByte(CLOSE_ARRAY);
    return count;
  }

  /** Spark gathers these with Jackson's character writer, which leaves surrogate pairs as they are. */
  private wrappedIfSeveral(array: Token, step: Step, style: Style): bool {
    const out = this.out;
    const before = this.written;
    const escapedPairs = this.copier.escapesPairs;
    this.copier.escapesPairs = false;
    const count = this.wrapped(array, step, style);
    this.copier.escapesPairs = escapedPairs;
    const start = out.column.values + before;
    if (count == 0) out.cursor = start;
    if (count == 1) {
      const bracket = start + usize(load<u8>(start) == COMMA);
      out.cursor -= 2;
      memory.copy(bracket, bracket + 1, out.cursor - bracket);
    }
    return count > 0;
  }
}

/** Each row is parsed onto the same short tape, which so stays in the cache. */
export function followJsonPaths(text: Column, paths: Column, leniency: i32): Column {
  const parser = Parser.create(leniency, usize(text.totalSize), 0);
  const out = TextWriter.create(text.length, u64(text.length) * 16);
  const walker = allocateRecord<PathWalker>();
  walker.out = out;
  walker.copier = Copier.create(out);
  for (let row = 0; row < text.length; row++) {
    parser.clear();
    const root = parser.row(text, row);
    walker.rowStart = walker.written;
    if (
      root.kind >= Kind.Fault ||
      !paths.isValid(row) ||
      !walker.walk(root, changetype<Step>(paths.start(row)), Style.Raw)
    ) {
      out.cursor = out.column.values + walker.rowStart;
      out.column.setNull(row);
    }
    out.endRow(row);
  }
  return out.column;
}
