// Thrift's compact protocol, in which Parquet writes its footer and page headers.

/** `raw` is a struct that is kept as its bytes. */
type Kind = 'bool' | 'i8' | 'i32' | 'i64' | 'binary' | 'string' | 'raw' | readonly [Kind] | Shape;
/** The fields of a struct that matter here, by rising id. Others are passed over. */
export interface Shape {
  readonly [name: string]: readonly [id: number, kind: Kind];
}

type ValueOf<K> = K extends 'bool'
  ? boolean
  : K extends 'i8' | 'i32' | 'i64'
    ? number
    : K extends 'string'
      ? string
      : K extends 'binary' | 'raw'
        ? Uint8Array
        : K extends readonly [infer Element]
          ? ValueOf<Element>[]
          : K extends Shape
            ? Struct<K>
            : never;
export type Struct<S extends Shape> = { [Name in keyof S]?: ValueOf<S[Name][1]> | undefined };

const WIRE = { bool: 1, false: 2, i8: 3, i16: 4, i32: 5, i64: 6, double: 7, binary: 8, list: 9, set: 10, struct: 12 };
const LONG_LIST = 15;
const DEEPEST = 32;

const isList = (kind: Kind | undefined): kind is readonly [Kind] => Array.isArray(kind);

function wireOf(kind: Kind): number {
  if (typeof kind !== 'string') return isList(kind) ? WIRE.list : WIRE.struct;
  return kind === 'raw' ? WIRE.struct : WIRE[kind === 'string' ? 'binary' : kind];
}

function writeVarint(out: number[], value: number): void {
  for (; value > 127; value = Math.floor(value / 128)) out.push((value % 128) | 128);
  out.push(value);
}

function writeValue(out: number[], kind: Kind, value: unknown): void {
  if (kind === 'i8') out.push(value as number);
  else if (kind === 'i32' || kind === 'i64')
    writeVarint(out, 2 * Math.abs(value as number) - Number(Number(value) < 0));
  else if (typeof kind === 'string') {
    const bytes = kind === 'string' ? new TextEncoder().encode(value as string) : (value as Uint8Array);
    if (kind !== 'raw') writeVarint(out, bytes.length);
    for (const byte of bytes) out.push(byte);
  } else if (isList(kind)) {
    const items = value as unknown[];
    out.push((Math.min(items.length, LONG_LIST) << 4) | wireOf(kind[0]));
    if (items.length >= LONG_LIST) writeVarint(out, items.length);
    for (const item of items) writeValue(out, kind[0], item);
  } else writeStruct(out, kind, value as Record<string, unknown>);
}

function writeStruct(out: number[], shape: Shape, struct: Record<string, unknown>): void {
  let lastId = 0;
  for (const name in shape) {
    const [[id, kind], value] = [shape[name], struct[name]];
    if (value === undefined) continue;
    out.push(((id - lastId) << 4) | (value === false ? WIRE.false : wireOf(kind)));
    if (kind !== 'bool') writeValue(out, kind, value);
    lastId = id;
  }
  out.push(0);
}

export function encodeThrift<S extends Shape>(shape: S, struct: Struct<S>): Uint8Array {
  const out: number[] = [];
  writeStruct(out, shape, struct);
  return Uint8Array.from(out);
}

const damaged = (): Error => new Error('its footer is malformed');
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

class Reader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  struct(shape: Shape, depth: number): Record<string, unknown> {
    const struct: Record<string, unknown> = {};
    const names = Object.keys(shape);
    for (let id = 0, header = this.byte(); header; header = this.byte()) {
      id = header >> 4 ? id + (header >> 4) : this.integer();
      const wire = header & 15;
      const name = names.find(
        (name) => shape[name][0] === id && wireOf(shape[name][1]) === (wire === WIRE.false ? WIRE.bool : wire),
      );
      const value = wire <= WIRE.false ? wire === WIRE.bool : this.value(wire, name && shape[name][1], depth + 1);
      if (name) struct[name] = value;
    }
    return struct;
  }

  private value(wire: number, kind: Kind | '' | undefined, depth: number): unknown {
    if (depth > DEEPEST) throw damaged();
    if (wire <= WIRE.i8) return this.byte();
    if (wire <= WIRE.i64) return this.integer();
    if (wire === WIRE.double) return this.take(8);
    if (wire === WIRE.binary) {
      const bytes = this.take(this.varint());
      return kind === 'string' ? decoder.decode(bytes) : bytes;
    }
    if (wire === WIRE.list || wire === WIRE.set) return this.list(kind && isList(kind) ? kind[0] : undefined, depth);
    if (wire !== WIRE.struct) throw damaged();
    const start = this.position;
    const struct = this.struct(typeof kind === 'object' ? (kind as Shape) : {}, depth);
    return kind === 'raw' ? this.bytes.subarray(start, this.position) : struct;
  }

  private list(element: Kind | undefined, depth: number): unknown[] {
    const header = this.byte();
    const length = header >> 4 === LONG_LIST ? this.varint() : header >> 4;
    if (length > this.bytes.length - this.position) throw damaged();
    return Array.from({ length }, () => this.value(header & 15, element, depth + 1));
  }

  private byte(): number {
    if (this.position >= this.bytes.length) throw damaged();
    return this.bytes[this.position++];
  }

  private take(size: number): Uint8Array {
    if (!(size <= this.bytes.length - this.position)) throw damaged();
    return this.bytes.subarray(this.position, (this.position += size));
  }

  private varint(): number {
    for (let value = 0, weight = 1; weight < 2 ** 70; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw damaged();
  }

  private integer(): number {
    const zigzag = this.varint();
    return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
  }
}

export function decodeThrift<S extends Shape>(shape: S, bytes: Uint8Array): Struct<S> {
  return new Reader(bytes).struct(shape, 0) as Struct<S>;
}
