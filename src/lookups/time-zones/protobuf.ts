// As much of Protocol Buffers as geo-tz's tiles use.
import { FlintheadError } from '../../types/errors.js';

const VARINT = 0;
const SIZED = 2;
const decoder = new TextDecoder();

export function damagedTile(): FlintheadError {
  return new FlintheadError(
    'LOOKUP_DATA_NOT_FOUND',
    "geo-tz's data is damaged, or does not fit its index. Install that package afresh.",
  );
}

export class ProtobufReader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  unsigned(): number {
    let value = 0;
    for (let shift = 0; this.at < this.bytes.length; shift += 7) {
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw damagedTile();
  }

  signed(): number {
    const zigzag = this.unsigned();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  /** The numbers from here to `end`. */
  packed(end: number): number[] {
    const numbers: number[] = [];
    while (this.at < end) numbers.push(this.unsigned());
    return numbers;
  }

  string(end: number): string {
    return decoder.decode(this.bytes.subarray(this.at, end));
  }

  /** Stands at the start of each field's contents in turn, and tells `visit` where they end. */
  eachField(end: number, visit: (field: number, end: number) => void): void {
    while (this.at < end) {
      const key = this.unsigned();
      const start = this.at;
      const number = this.unsigned();
      const fieldEnd = (key & 7) === SIZED ? this.at + (number >>> 0) : this.at;
      if ((key & 7) === VARINT) this.at = start;
      else if ((key & 7) !== SIZED || fieldEnd > end) throw damagedTile();
      visit(key >> 3, fieldEnd);
      this.at = fieldEnd;
    }
  }
}
