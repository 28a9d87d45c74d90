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
export type Struct<S extends Shape> = { -readonly [Name in keyof S]?: ValueOf<S[Name][1]> | undefined };

const WIRE = { bool: 1, false: 2, i8: 3, i16: 4, i32: 5, i64: 6, double: 7, binary: 8, list: 9, set: 10, struct: 12 };
const LONG_LIST = 15;
const MAX_DEPTH = 32;
const encoder = new TextEncoder();

const isList = (kind: Kind | undefined): kind is readonly [Kind] => Array.isArray(kind);

function wireOf(kind: Kind): number {
  if (typeof kind !== 'string') return isList(kind) ? WIRE.list : WIRE.struct;
  return kind === 'raw' ? WIRE.struct : WIRE[kind === 'string' ? 'binary' : kind];
}

class Writer {
  readonly bytes: number[] = [];

  struct(shape: Shape, struct: Record<string, unknown>): void {
    let lastId = 0;
    for (const name in shape) {
      const [id, kind] = shape[name];
      const value = struct[name];
      if (value === undefined) continue;
      this.bytes.push(((id - lastId) << 4) | (value === false ? WIRE.false : wireOf(kind)));
      if (kind !== 'bool') this.value(kind, value);
      lastId = id;
    }
    this.bytes.push(0);
  }

  private value(kind: Kind, value: unknown): void {
    if (kind === 'i8') this.bytes.push(value as number);
    else if (kind === 'bool') this.bytes.push(value ? WIRE.bool : WIRE.false);
    else if (kind === 'i32' || kind === 'i64')
      this.varint(2 * Math.abs(value as number) - Number((value as number) < 0));
    else if (typeof kind === 'string') {
      const bytes = kind === 'string' ? encoder.encode(value as string) : (value as Uint8Array);
      if (kind !== 'raw') this.varint(bytes.length);
      for (let index = 0; index < bytes.length; index++) this.bytes.push(bytes[index]);
    } else if (isList(kind)) {
      const items = value as unknown[];
      this.bytes.push((Math.min(items.length, LONG_LIST) << 4) | wireOf(kind[0]));
      if (items.length >= LONG_LIST) this.varint(items.length);
      for (const item of items) this.value(kind[0], item);
    } else this.struct(kind, value as Record<string, unknown>);
  }

  private varint(value: number): void {
    for (; value > 127; value = Math.floor(value / 128)) this.bytes.push((value % 128) | 128);
    this.bytes.push(value);
  }
}

export function encodeThrift<S extends Shape>(shape: S, struct: Struct<S>): Uint8Array {
  const writer = new Writer();
  writer.struct(shape, struct);
  return new Uint8Array(writer.bytes);
}

/** The bytes end within a struct. */
export class CutShort extends Error {}

const damaged = (): Error => new Error('its metadata is malformed');
const cutShort = (): Error => new CutShort('its metadata is cut short');

interface KnownField {
  readonly name: string;
  readonly kind: Kind;
  readonly wire: number;
}

const NO_FIELDS: Shape = {};
const fieldsByShape = new Map<Shape, readonly (KnownField | undefined)[]>();

function fieldsById(shape: Shape): readonly (KnownField | undefined)[] {
  const known = fieldsByShape.get(shape);
  if (known) return known;
  const fields: KnownField[] = [];
  for (const [name, [id, kind]] of Object.entries(shape)) fields[id] = { name, kind, wire: wireOf(kind) };
  fieldsByShape.set(shape, fields);
  return fields;
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

class Reader {
  position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  struct(shape: Shape, depth: number): Record<string, unknown> {
    const struct: Record<string, unknown> = {};
    const fields = fieldsById(shape);
    for (let id = 0, header = this.byte(); header; header = this.byte()) {
      id = header >> 4 ? id + (header >> 4) : this.integer();
      const wire = header & 15;
      const field = fields[id]?.wire === (wire === WIRE.false ? WIRE.bool : wire) ? fields[id] : undefined;
      const value = wire <= WIRE.false ? wire === WIRE.bool : this.value(wire, field?.kind, depth + 1);
      if (field) struct[field.name] = value;
    }
    return struct;
  }

  private value(wire: number, kind: Kind | undefined, depth: number): unknown {
    if (depth > MAX_DEPTH) throw damaged();
    if (wire <= WIRE.false) return this.byte() === WIRE.bool;
    if (wire === WIRE.i8) return this.byte();
    if (wire <= WIRE.i64) return this.integer();
    if (wire === WIRE.double) return this.take(8);
    if (wire === WIRE.binary) {
      const bytes = this.take(this.varint());
      return kind === 'string' ? decoder.decode(bytes) : bytes;
    }
    if (wire === WIRE.list || wire === WIRE.set) return this.list(kind && isList(kind) ? kind[0] : undefined, depth);
    if (wire !== WIRE.struct) throw damaged();
    const start = this.position;
    const struct = this.struct(typeof kind === 'object' ? (kind as Shape) : NO_FIELDS, depth);
    return kind === 'raw' ? this.bytes.subarray(start, this.position) : struct;
  }

  private list(element: Kind | undefined, depth: number): unknown[] {
    const header = this.byte();
    const length = header >> 4 === LONG_LIST ? this.varint() : header >> 4;
    const wire = header & 15;
    if (length > this.bytes.length - this.position) throw cutShort();
    if (length && element && wireOf(element) !== (wire === WIRE.false ? WIRE.bool : wire)) throw damaged();
    const items = [];
    while (items.length < length) items.push(this.value(wire, element, depth + 1));
    return items;
  }

  private byte(): number {
    if (this.position >= this.bytes.length) throw cutShort();
    return this.bytes[this.position++];
  }

  private take(size: number): Uint8Array {
    if (!(size <= this.bytes.length - this.position)) throw cutShort();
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

/** The struct at the start of some bytes, and how many of them it takes. */
export function decodePrefix<S extends Shape>(shape: S, bytes: Uint8Array): [Struct<S>, size: number] {
  const reader = new Reader(bytes);
  return [reader.struct(shape, 0) as Struct<S>, reader.position];
}

export const decodeThrift = <S extends Shape>(shape: S, bytes: Uint8Array): Struct<S> => decodePrefix(shape, bytes)[0];
