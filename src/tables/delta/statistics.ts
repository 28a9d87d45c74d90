// The statistics of a data file, from those of its row groups.
import { codecs } from '#codecs';
import type { ChunkMetadata, Footer } from '../../formats/parquet/common/metadata.js';
import type { Leaf } from '../../formats/parquet/write/schema.js';
import { fromArrowType } from '../../types/arrow.js';
import type { DataType, StructField } from '../../types/data-type.js';
import { decimalText } from '../../types/value.js';

const LAST_TIMESTAMP = 253_402_300_799_999_999n;
const MILLIS_PER_DAY = 86_400_000;

type Bound = number | bigint | Uint8Array;
/** JSON by name, as text, since a bigint has no other exact form. */
type Tree = Map<string, Tree | string>;

function boundOf(bytes: Uint8Array, { kind }: DataType): Bound {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (kind === 'string') return bytes;
  if (kind === 'boolean') return BigInt(bytes[0]);
  if (kind === 'float') return view.getFloat32(0, true);
  if (kind === 'double') return view.getFloat64(0, true);
  if (bytes.length === 16) return (view.getBigInt64(0) << 64n) | view.getBigUint64(8);
  return bytes.length === 4 ? BigInt(view.getInt32(0, true)) : view.getBigInt64(0, true);
}

function precedes(a: Bound, b: Bound): boolean {
  if (!(a instanceof Uint8Array && b instanceof Uint8Array)) return a < b;
  const index = a.findIndex((byte, position) => byte !== b[position]);
  return index < 0 ? a.length < b.length : a[index] < b[index];
}

function isoText(milliseconds: number, length: number): string | undefined {
  const text = new Date(milliseconds).toJSON() as string | null;
  return text && /^(?!0000)\d{4}-/.test(text) ? `"${text.slice(0, length)}"` : undefined;
}

function boundText(bound: Bound, type: DataType, isUpper: boolean): string | undefined {
  if (bound instanceof Uint8Array)
    return codecs.isUtf8(bound)
      ? JSON.stringify(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bound))
      : undefined;
  if (typeof bound === 'number')
    return Number.isFinite(bound) ? (Object.is(bound, -0) ? '-0.0' : String(bound)) : undefined;
  if (type.kind === 'boolean') return String(bound === 1n);
  if (type.kind === 'decimal') return decimalText(bound, type.scale);
  if (type.kind === 'date') return isoText(Number(bound) * MILLIS_PER_DAY, 'yyyy-mm-dd'.length);
  if (type.kind !== 'timestamp' && type.kind !== 'timestamp_ntz') return String(bound);
  // The log holds milliseconds, so each bound is rounded outwards.
  const micros = bound + (isUpper ? 999n : 0n);
  const zone = type.kind === 'timestamp' ? 'Z' : '';
  if (bound <= LAST_TIMESTAMP && micros > LAST_TIMESTAMP) return `"9999-12-31T23:59:59.999999${zone}"`;
  const millis = Number(micros / 1000n - (micros % 1000n < 0n ? 1n : 0n));
  return isoText(millis, 'yyyy-mm-ddThh:mm:ss.sss'.length + zone.length);
}

/** Empty if the column needs no bounds. Those that it cannot be given are undefined. */
function boundsOf(chunks: readonly ChunkMetadata[], type: DataType): (string | undefined)[] {
  const filled = chunks.filter(({ slotCount, statistics }) => statistics?.nullCount !== slotCount);
  const stored = filled.flatMap(({ statistics }) => [statistics?.min, statistics?.max]);
  if (type.kind === 'binary' || stored.length === 0) return [];
  if (!stored.every((bytes) => bytes !== undefined)) return [undefined];
  const bounds = stored.map((bytes) => boundOf(bytes, type));
  return [
    boundText(
      bounds.reduce((a, b) => (precedes(b, a) ? b : a)),
      type,
      false,
    ),
    boundText(
      bounds.reduce((a, b) => (precedes(a, b) ? b : a)),
      type,
      true,
    ),
  ];
}

function put(tree: Tree, [name, ...rest]: readonly string[], text: string): void {
  if (rest.length === 0) return void tree.set(name, text);
  if (!tree.has(name)) tree.set(name, new Map());
  put(tree.get(name) as Tree, rest, text);
}

function textOf(tree: Tree | string): string {
  return typeof tree === 'string'
    ? tree
    : `{${Array.from(tree, ([name, value]) => `${JSON.stringify(name)}:${textOf(value)}`).join(',')}}`;
}

function isWithinStructs(fields: readonly StructField[], [name, ...rest]: readonly string[]): boolean {
  const type = fields.find((field) => field.name === name)?.type;
  return rest.length === 0 ? type !== undefined : type?.kind === 'struct' && isWithinStructs(type.fields, rest);
}

/** Only the columns among `fields` get statistics. */
export function statisticsOf(
  { rowCount, rowGroups = [] }: Footer,
  leaves: readonly Leaf[],
  fields: readonly StructField[],
): string {
  const tree: Tree = new Map([['numRecords', String(rowCount)]]);
  for (const name of ['minValues', 'maxValues', 'nullCount']) tree.set(name, new Map());
  let isBounded = true;
  for (const [index, { path, type }] of leaves.entries()) {
    if (!isWithinStructs(fields, path)) continue;
    const chunks = rowGroups.map((group) => group.chunks?.[index].metadata ?? {});
    put(
      tree,
      ['nullCount', ...path],
      String(chunks.reduce((total, { statistics }) => total + (statistics?.nullCount ?? 0), 0)),
    );
    const bounds = boundsOf(chunks, fromArrowType(type));
    const [min, max] = bounds;
    isBounded &&= !bounds.includes(undefined);
    if (min === undefined || max === undefined) continue;
    put(tree, ['minValues', ...path], min);
    put(tree, ['maxValues', ...path], max);
  }
  // delta-rs gives pyarrow a missing bound as null, and filters on that column then skip the file. Having none is safe.
  if (!isBounded) for (const name of ['minValues', 'maxValues']) tree.delete(name);
  return textOf(tree);
}
