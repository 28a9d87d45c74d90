// geo-tz's index of the globe, in typed arrays. A leaf is one zone, the sea, or a tile that borders cross.
import type { ByteRange } from '../../storage/object-store.js';

type IndexNode = readonly number[] | { pos: number; len: number } | Branch;
type Branch = { [quadrant in 'a' | 'b' | 'c' | 'd']?: IndexNode };

export interface IndexFile {
  readonly timezones: readonly string[];
  readonly lookup: Branch;
}

/** geo-tz's map stops just short of the poles and the date line. */
const LAST_LATITUDE = 89.9999;
const LAST_LONGITUDE = 179.9999;
/** By the index `2 * isNorth + isEast`. */
const QUADRANTS = ['c', 'd', 'b', 'a'] as const;

export const SEA = -1;
export const mapLatitude = (degrees: number): number => Math.min(Math.max(degrees, -LAST_LATITUDE), LAST_LATITUDE);
export const mapLongitude = (degrees: number): number => Math.min(Math.max(degrees, -LAST_LONGITUDE), LAST_LONGITUDE);

export class Quadtree {
  /** Where each tile lies in the data file. */
  readonly tiles: ByteRange[] = [];
  /** Leaves from here on are tiles; those before it are zones. */
  readonly firstTile: number;
  /** Four slots a node. A positive one is where a child's slots start; any other is a leaf, as `SEA - leaf`. */
  private readonly slots: Int32Array;

  constructor({ timezones, lookup }: IndexFile) {
    this.firstTile = timezones.length;
    const branches = [lookup];
    const slots: number[] = [];
    const slotOf = (node: IndexNode = []): number => {
      if ('length' in node) return SEA - (node[0] ?? SEA);
      if (!('pos' in node)) return 4 * (branches.push(node) - 1);
      return SEA - (this.firstTile + this.tiles.push({ start: node.pos, end: node.pos + node.len }) - 1);
    };
    for (const branch of branches) for (const quadrant of QUADRANTS) slots.push(slotOf(branch[quadrant]));
    this.slots = Int32Array.from(slots);
  }

  /** It halves with geo-tz's own arithmetic, so that a point on a dividing line falls on the same side. */
  leafAt(latitude: number, longitude: number): number {
    let south = -LAST_LATITUDE;
    let north = LAST_LATITUDE;
    let west = -LAST_LONGITUDE;
    let east = LAST_LONGITUDE;
    let slot = 0;
    do {
      const parallel = (north + south) / 2;
      const meridian = (west + east) / 2;
      // Multiplying by 0 or 1 is exact, and spares branches that scattered points would mispredict.
      const isNorth = Number(latitude >= parallel);
      const isEast = Number(longitude >= meridian);
      south = isNorth * parallel + (1 - isNorth) * south;
      north = isNorth * north + (1 - isNorth) * parallel;
      west = isEast * meridian + (1 - isEast) * west;
      east = isEast * east + (1 - isEast) * meridian;
      slot = this.slots[slot + 2 * isNorth + isEast];
    } while (slot > 0);
    return SEA - slot;
  }
}
