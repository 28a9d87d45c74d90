// A tile's polygons stay in their compact Geobuf form. An index of short runs of edges, with the latitudes that
// each spans, lets a point decode only the few runs that lie level with it.
import { damagedTile, ProtobufReader } from './protobuf.js';

const RUN_EDGES = 32;

/** A run starts at a point, follows `Steps` encoded differences from `Offset` on, and closes with an edge to its end. */
const enum Run {
  South,
  North,
  Offset,
  Steps,
  StartX,
  StartY,
  EndX,
  EndY,
  Size,
}

/** Geobuf's numbers for the fields of its messages. */
const DATA = { precision: 3, collection: 4 };
const COLLECTION = { feature: 1 };
const FEATURE = { geometry: 1, value: 13 };
const GEOMETRY = { type: 1, lengths: 2, coordinates: 3 };
const POLYGON = 4;
const MULTI_POLYGON = 5;

interface Polygon {
  readonly zone: string;
  /** Where its runs end; they start where the last polygon's end. Those of its holes are among them. */
  readonly end: number;
}

/** Dekker's way to the part of a product that rounding drops. */
function productError(a: number, b: number): number {
  const upperHalf = (value: number): number => value * 134_217_729 - (value * 134_217_729 - value);
  const [aHigh, bHigh] = [upperHalf(a), upperHalf(b)];
  return (a - aHigh) * (b - bHigh) - (a * b - aHigh * bHigh - (a - aHigh) * bHigh - aHigh * (b - bHigh));
}

/** Absorbs any count of crossings that it is added to. */
const ON_BORDER = Infinity;

/** Whether an edge, with the point as its origin, crosses the ray due east: 0, 1 or ON_BORDER. The test is exact. */
function crossing(x1: number, y1: number, x2: number, y2: number): number {
  if ((y1 > 0 && y2 > 0) || (y1 < 0 && y2 < 0)) return 0;
  if (y1 === 0 && y2 === 0) return Math.min(x1, x2) <= 0 && Math.max(x1, x2) >= 0 ? ON_BORDER : 0;
  const side = x1 * y2 - x2 * y1 || productError(x1, y2) - productError(x2, y1);
  return side === 0 ? ON_BORDER : Number(side > 0 ? y2 > 0 : y1 > 0);
}

/** Adds the runs of a ring of `count` points, or of all points before `end`. */
function indexRing(reader: ProtobufReader, count: number, end: number, runs: number[]): void {
  const firstX = reader.signed();
  const firstY = reader.signed();
  let x = firstX;
  let y = firstY;
  let left = count - 1;
  for (let isClosed = false; !isClosed;) {
    const startX = x;
    const startY = y;
    const offset = reader.at;
    let south = y;
    let north = y;
    let edges = 0;
    for (; edges < RUN_EDGES && !isClosed; edges++) {
      isClosed = left-- <= 0 || reader.at >= end;
      x = isClosed ? firstX : x + reader.signed();
      y = isClosed ? firstY : y + reader.signed();
      south = Math.min(south, y);
      north = Math.max(north, y);
    }
    runs.push(south, north, offset, edges - 1, startX, startY, x, y);
  }
}

/** For each polygon, the number of points in each of its rings. A lone ring comes without lengths. */
function ringLengths(type: number, lengths: readonly number[] | undefined): (readonly number[])[] {
  if (type !== POLYGON && type !== MULTI_POLYGON) throw damagedTile();
  if (!lengths || type === POLYGON) return [lengths ?? [Infinity]];
  const polygons: number[][] = [];
  for (let at = 1; at < lengths.length; at += 1 + Math.max(lengths[at], 0))
    polygons.push(lengths.slice(at + 1, at + 1 + lengths[at]));
  return polygons;
}

/** Adds a geometry's runs, and gives where each of its polygons ends. */
function indexGeometry(reader: ProtobufReader, geometryEnd: number, runs: number[]): number[] {
  let type = 0;
  let lengths: number[] | undefined;
  const ends: number[] = [];
  reader.eachField(geometryEnd, (field, end) => {
    if (field === GEOMETRY.type) type = reader.unsigned();
    else if (field === GEOMETRY.lengths) lengths = reader.packed(end);
    else if (field === GEOMETRY.coordinates && reader.at < end)
      for (const rings of ringLengths(type, lengths)) {
        for (const count of rings) indexRing(reader, count, end, runs);
        ends.push(runs.length);
      }
  });
  return ends;
}

/** A feature has one property: the name of its zone. */
function indexFeature(reader: ProtobufReader, featureEnd: number, runs: number[]): Polygon[] {
  let zone = '';
  let ends: number[] = [];
  reader.eachField(featureEnd, (field, end) => {
    if (field === FEATURE.geometry) ends = indexGeometry(reader, end, runs);
    else if (field === FEATURE.value) reader.eachField(end, (_, valueEnd) => (zone = reader.string(valueEnd)));
  });
  return ends.map((end) => ({ zone, end }));
}

export class Tile {
  private readonly reader: ProtobufReader;
  private readonly polygons: Polygon[] = [];
  private readonly runs: Int32Array;
  /** Coordinates are whole numbers of this part of a degree. */
  private scale = 1e6;

  constructor(bytes: Uint8Array) {
    const reader = (this.reader = new ProtobufReader(bytes));
    const runs: number[] = [];
    reader.eachField(bytes.length, (field, end) => {
      if (field === DATA.precision) this.scale = 10 ** reader.unsigned();
      else if (field === DATA.collection)
        reader.eachField(end, (member, memberEnd) => {
          if (member === COLLECTION.feature) this.polygons.push(...indexFeature(reader, memberEnd, runs));
        });
    });
    this.runs = new Int32Array(runs);
  }

  /** The first zone that holds the point, its border included. */
  zoneAt(latitude: number, longitude: number): string | undefined {
    const { runs } = this;
    const level = Math.round(latitude * this.scale);
    let run = 0;
    for (const { zone, end } of this.polygons) {
      let crossings = 0;
      for (; run < end; run += Run.Size)
        if (level >= runs[run + Run.South] && level <= runs[run + Run.North])
          crossings += this.crossings(run, latitude, longitude);
      if (crossings === ON_BORDER || crossings % 2 === 1) return zone;
    }
    return undefined;
  }

  private crossings(run: number, latitude: number, longitude: number): number {
    const { reader, runs, scale } = this;
    const level = Math.round(latitude * scale);
    reader.at = runs[run + Run.Offset];
    let x = runs[run + Run.StartX];
    let y = runs[run + Run.StartY];
    let count = 0;
    for (let steps = runs[run + Run.Steps]; steps >= 0; steps--) {
      const nextX = steps ? x + reader.signed() : runs[run + Run.EndX];
      const nextY = steps ? y + reader.signed() : runs[run + Run.EndY];
      if (level >= Math.min(y, nextY) && level <= Math.max(y, nextY))
        count += crossing(
          x / scale - longitude,
          y / scale - latitude,
          nextX / scale - longitude,
          nextY / scale - latitude,
        );
      x = nextX;
      y = nextY;
    }
    return count;
  }
}
