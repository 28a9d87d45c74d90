// Columns to JSON. TypeScript describes a column as a tree of parts, and each row is one walk of it.
import { Shortest } from '../cast/shortest';
import { LONGEST_DECIMAL, LONGEST_INTEGER, writeDecimal, writeInteger } from '../cast/write-numbers';
import { allocateRecord } from '../core/arena';
import { COLON } from '../core/ascii';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { Natural } from '../math/natural';
import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, FALSE, NULL, OPEN_ARRAY, OPEN_OBJECT, TRUE } from './characters';
import { writeJsonFloat, writeString } from './write-scalars';
import { Form } from './kinds';

@unmanaged
class Part {
  form: Form;
  column: Column;
  scale: i32;
  /** The elements of an array, the keys of a map, or the first field of a struct. */
  child: Part | null;
  /** The next field; after a map's keys, its values. */
  next: Part | null;
  /** A field's name, with its quotes and colon. */
  label: usize;
  labelSize: usize;
}

export function jsonPart(form: i32, column: Column, scale: i32, child: usize): usize {
  const part = allocateRecord<Part>();
  part.form = form;
  part.column = column;
  part.scale = scale;
  part.child = changetype<Part | null>(child);
  part.next = null;
  return changetype<usize>(part);
}

/** Makes a part the field before `next`, with the name in a row of `names`. */
export function linkJsonPart(address: usize, next: usize, names: Column, row: i32): usize {
  const label = TextWriter.create(0, u64(names.size(row)) + 3);
  writeString(label, names.start(row), names.size(row), false);
  label.writeByte(COLON);
  const part = changetype<Part>(address);
  part.next = changetype<Part | null>(next);
  part.label = label.column.values;
  part.labelSize = label.cursor - part.label;
  return address;
}

@unmanaged
class RowWriter {
  out: TextWriter;
  shortest: Shortest;
  scratch: Natural;
  keepsNullFields: bool;
  plainDecimals: bool;

  value(part: Part, row: i32): void {
    const out = this.out;
    const column = part.column;
    switch (part.form) {
      case Form.String:
        return writeString(out, column.start(row), column.size(row), false);
      case Form.Integer:
        out.reserve(LONGEST_INTEGER);
        out.cursor = writeInteger(out.cursor, column.integer(row));
        return;
      case Form.Struct:
        return this.struct(part, row);
      case Form.Boolean:
        return column.get<u8>(row) ? this.word(TRUE, 4) : this.word(FALSE, 5);
      case Form.Float:
        if (column.width == 4) return writeJsonFloat(out, column.get<f32>(row), true, this.shortest);
        return writeJsonFloat(out, column.get<f64>(row), false, this.shortest);
      case Form.Decimal:
        out.reserve(LONGEST_DECIMAL);
        out.cursor = writeDecimal(out.cursor, column.address(row), part.scale, this.plainDecimals, this.scratch);
        return;
      default:
        return this.list(part, row);
    }
  }

  @inline private word(letters: u64, size: usize): void {
    this.out.reserve(size);
    store<u64>(this.out.cursor, letters);
    this.out.cursor += size;
  }

  /** Every item is followed by a comma, and the closing bracket takes the place of the last. */
  @inline private close(bracket: u32): void {
    this.out.cursor -= usize(load<u8>(this.out.cursor - 1) == COMMA);
    this.out.writeByte(bracket);
  }

  private struct(part: Part, row: i32): void {
    const out = this.out;
    out.writeByte(OPEN_OBJECT);
    for (let field = changetype<Part>(part.child); field; field = changetype<Part>(field.next)) {
      const isValid = field.column.isValid(row);
      if (!isValid && !this.keepsNullFields) continue;
      out.write(field.label, field.labelSize);
      if (isValid) this.value(field, row);
      else this.word(NULL, 4);
      out.writeByte(COMMA);
    }
    this.close(CLOSE_OBJECT);
  }

  private list(part: Part, row: i32): void {
    const out = this.out;
    const isMap = part.form == Form.Map;
    const first = changetype<Part>(part.child);
    const values = isMap ? changetype<Part>(first.next) : first;
    out.writeByte(isMap ? OPEN_OBJECT : OPEN_ARRAY);
    for (let item = part.column.offset(row), end = part.column.endOffset(row); item < end; item++) {
      if (isMap) {
        writeString(out, first.column.start(item), first.column.size(item), false);
        out.writeByte(COLON);
      }
      if (values.column.isValid(item)) this.value(values, item);
      else this.word(NULL, 4);
      out.writeByte(COMMA);
    }
    this.close(isMap ? CLOSE_OBJECT : CLOSE_ARRAY);
  }
}

/** Each row that is not null as JSON, with the text of `lead` before it and that of `tail` after it. */
export function writeJson(
  root: usize,
  expectedSize: f64,
  keepsNullFields: bool,
  plainDecimals: bool,
  lead: Column,
  tail: Column,
): Column {
  const part = changetype<Part>(root);
  const out = TextWriter.create(part.column.length, u64(expectedSize));
  const writer = allocateRecord<RowWriter>();
  writer.out = out;
  writer.shortest = Shortest.create();
  writer.scratch = Natural.create();
  writer.keepsNullFields = keepsNullFields;
  writer.plainDecimals = plainDecimals;
  for (let row = 0; row < part.column.length; row++) {
    if (part.column.isValid(row)) {
      if (lead.size(0)) out.write(lead.values, lead.size(0));
      writer.value(part, row);
      if (tail.size(0)) out.write(tail.values, tail.size(0));
    }
    out.endRow(row);
  }
  return out.column;
}
