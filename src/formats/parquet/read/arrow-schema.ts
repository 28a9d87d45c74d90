// The Arrow schema that some writers put into the footer, for what Parquet's own types cannot say. It is read here and
// not by apache-arrow, which trusts the counts in damaged bytes and refuses a whole schema for one type that it lacks.
import { ARROW_SCHEMA_KEY, type Footer } from '../common/metadata.js';

/** The numbers of the types in Arrow's Schema.fbs. */
export const ARROW_TAG = {
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  fixedSizeList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeUtf8: 20,
  largeList: 21,
  binaryView: 23,
  utf8View: 24,
};

/** A table of FlatBuffers. Fields go by their positions in the schema, and reading out of bounds throws. */
class FlatTable {
  constructor(
    private readonly view: DataView,
    private readonly start: number,
  ) {}

  number(field: number, bytes: 1 | 2 | 4, fallback = 0): number {
    const at = this.positionOf(field);
    if (!at) return fallback;
    return bytes === 1
      ? this.view.getUint8(at)
      : bytes === 2
        ? this.view.getInt16(at, true)
        : this.view.getInt32(at, true);
  }

  table(field: number): FlatTable | undefined {
    const at = this.positionOf(field);
    return at ? new FlatTable(this.view, this.follow(at)) : undefined;
  }

  tables(field: number): FlatTable[] {
    const [start, length] = this.vector(field, 4);
    return Array.from({ length }, (_, index) => new FlatTable(this.view, this.follow(start + 4 * index)));
  }

  string(field: number): string {
    const [start, length] = this.vector(field, 1);
    return new TextDecoder().decode(new Uint8Array(this.view.buffer, this.view.byteOffset + start, length));
  }

  private follow(at: number): number {
    return at + this.view.getUint32(at, true);
  }

  private vector(field: number, width: number): [start: number, length: number] {
    const at = this.positionOf(field);
    const [start, length] = at ? [this.follow(at) + 4, this.view.getUint32(this.follow(at), true)] : [0, 0];
    if (start + width * length > this.view.byteLength) throw new RangeError('A vector lies outside the schema.');
    return [start, length];
  }

  private positionOf(field: number): number {
    const fields = this.start - this.view.getInt32(this.start, true);
    const offset =
      4 + 2 * field < this.view.getUint16(fields, true) ? this.view.getUint16(fields + 4 + 2 * field, true) : 0;
    return offset && this.start + offset;
  }
}

/** What the writer noted of one field. */
export interface Hint {
  readonly name: string;
  readonly tag: number;
  /** The type's unit, or the size of a fixed list, or whether a map is sorted, or the bits of a decimal. */
  readonly parameter: number;
  readonly timeZone: string;
  readonly dictionary:
    { readonly bitWidth: number; readonly isSigned: boolean; readonly isOrdered: boolean } | undefined;
  readonly metadata: Map<string, string>;
  readonly children: readonly Hint[];
}

const MILLISECONDS = 1;

function parameterOf(tag: number, type: FlatTable | undefined): number {
  if (!type) return 0;
  if (tag === ARROW_TAG.decimal) return type.number(2, 4, 128);
  if (tag === ARROW_TAG.fixedSizeList) return type.number(0, 4);
  if (tag === ARROW_TAG.map) return type.number(0, 1);
  if (tag === ARROW_TAG.timestamp) return type.number(0, 2);
  return [ARROW_TAG.date, ARROW_TAG.time, ARROW_TAG.duration].includes(tag) ? type.number(0, 2, MILLISECONDS) : 0;
}

const metadataOf = (pairs: readonly FlatTable[]): Map<string, string> =>
  new Map(pairs.map((pair) => [pair.string(0), pair.string(1)]));

function decodeSchema(bytes: Uint8Array): { fields: Hint[]; metadata: Map<string, string> } | undefined {
  const whole = new DataView(bytes.buffer);
  // Older messages lack the marker before their size.
  const view = new DataView(bytes.buffer, whole.getInt32(0, true) === -1 ? 8 : 4);
  // Damaged offsets can lead to one table many times.
  let room = bytes.length / 4;

  function hintOf(field: FlatTable): Hint {
    const [children, pairs] = [field.tables(5), field.tables(6)];
    if ((room -= 1 + pairs.length + children.length / 2) < 0) throw new RangeError('The schema repeats itself.');
    const [tag, type, dictionary] = [field.number(2, 1), field.table(3), field.table(4)];
    const indices = dictionary?.table(1);
    return {
      name: field.string(0),
      tag,
      parameter: parameterOf(tag, type),
      timeZone: (tag === ARROW_TAG.timestamp && type?.string(1)) || '',
      dictionary: dictionary && {
        bitWidth: indices?.number(0, 4) ?? 32,
        isSigned: indices?.number(1, 1) !== 0,
        isOrdered: dictionary.number(2, 1) !== 0,
      },
      metadata: metadataOf(pairs),
      children: children.map(hintOf),
    };
  }

  const schema = new FlatTable(view, view.getUint32(0, true)).table(2);
  return schema && { fields: schema.tables(1).map(hintOf), metadata: metadataOf(schema.tables(2)) };
}

/** Undefined if there is none, or it cannot be read. Parquet's own types then serve. */
export function arrowSchemaOf({ properties = [] }: Footer): ReturnType<typeof decodeSchema> {
  const text = properties.find(({ key }) => key === ARROW_SCHEMA_KEY)?.value;
  try {
    return text ? decodeSchema(Uint8Array.from(atob(text), (character) => character.charCodeAt(0))) : undefined;
  } catch {
    return undefined;
  }
}
