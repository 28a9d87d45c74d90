// The zone of each of many points: the first that `geo-tz/all` gives.
import { loadedOnce, readJsonFile } from '../load.js';
import { Pages } from './pages.js';
import { damagedTile } from './protobuf.js';
import { type IndexFile, mapLatitude, mapLongitude, Quadtree, SEA } from './quadtree.js';

/** From twelve hours west to twelve east. These names count hours the other way round. */
const SEA_ZONES = Array.from({ length: 25 }, (_, index) =>
  index === 12 ? 'Etc/GMT' : `Etc/GMT${index < 12 ? '+' : ''}${12 - index}`,
);
const DEGREES_AN_HOUR = 15;

/** The zone of a point that is not on the globe. */
const NOWHERE = 0;
const FIRST_SEA_ZONE = NOWHERE + 1;
const FIRST_LAND_ZONE = FIRST_SEA_ZONE + SEA_ZONES.length;
const NORTH_POLE = FIRST_LAND_ZONE - 1;

/** A meridian between two zones belongs to the eastern one. */
function seaZone(longitude: number): number {
  if (longitude === 180) return FIRST_SEA_ZONE;
  const hours = Math.round(longitude / DEGREES_AN_HOUR);
  return FIRST_SEA_ZONE + 12 + hours - Number(longitude < (hours - 0.5) * DEGREES_AN_HOUR);
}

export class Atlas {
  /** By the numbers that `zonesAt` gives. */
  readonly names: readonly (string | null)[];
  private readonly numbers: ReadonlyMap<string | null, number>;
  private readonly tree: Quadtree;
  private readonly pages: Pages;

  constructor(index: IndexFile, folderUrl: string | undefined) {
    this.names = [null, ...SEA_ZONES, ...index.timezones];
    this.numbers = new Map(this.names.map((name, number) => [name, number]));
    this.tree = new Quadtree(index);
    this.pages = new Pages(this.tree.tiles, folderUrl);
  }

  async zonesAt(latitudes: Float64Array, longitudes: Float64Array): Promise<Int32Array> {
    const zones = new Int32Array(latitudes.length);
    const nearBorders = this.descend(latitudes, longitudes, zones);
    const settling = Array.from(nearBorders, async ([page, rows]) => {
      const tileOf = await this.pages.load(page);
      for (const row of rows) {
        const name = tileOf(zones[row]).zoneAt(mapLatitude(latitudes[row]), mapLongitude(longitudes[row]));
        const zone = name === undefined ? seaZone(longitudes[row]) : this.numbers.get(name);
        if (zone === undefined) throw damagedTile();
        zones[row] = zone;
      }
    });
    await Promise.all(settling);
    return zones;
  }

  /** Sets each zone that the quadtree knows. The other rows get their tile's number, and are returned by page. */
  private descend(latitudes: Float64Array, longitudes: Float64Array, zones: Int32Array): Map<number, number[]> {
    const { tree, pages } = this;
    const nearBorders = new Map<number, number[]>();
    for (let row = 0; row < zones.length; row++) {
      const latitude = latitudes[row];
      const longitude = longitudes[row];
      if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) continue;
      const leaf = tree.leafAt(latitude, longitude);
      if (latitude === 90) zones[row] = NORTH_POLE;
      else if (leaf < tree.firstTile) zones[row] = leaf === SEA ? seaZone(longitude) : FIRST_LAND_ZONE + leaf;
      else {
        zones[row] = leaf - tree.firstTile;
        const page = pages.pageOf(zones[row]);
        if (!nearBorders.get(page)?.push(row)) nearBorders.set(page, [row]);
      }
    }
    return nearBorders;
  }
}

/** geo-tz's default data merges zones that have agreed since 1970, and would put Copenhagen in Europe/Berlin. */
const INDEX_FILE = 'data/timezones.geojson.index.json';

let latest: { readonly folderUrl: string | undefined; load(): Promise<Atlas> } | undefined;

/** The atlas is kept for as long as its URL stays the same. */
export function loadAtlas(folderUrl: string | undefined): Promise<Atlas> {
  if (!latest || latest.folderUrl !== folderUrl) {
    const read = async (): Promise<Atlas> => new Atlas(await readJsonFile('geo-tz', INDEX_FILE, folderUrl), folderUrl);
    latest = { folderUrl, load: loadedOnce(read) };
  }
  return latest.load();
}
