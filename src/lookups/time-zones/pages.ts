// Tiles are small, and neighbours lie together in the file, so they are read and cached by the page.
import { readDataFile } from '#data-files';
import type { ByteRange } from '../../storage/object-store.js';
import { loadedOnce } from '../load.js';
import { Tile } from './tile.js';

const DATA_FILE = 'data/timezones.geojson.geo.dat';
const PAGE_BYTES = 2 ** 16;
/** About 32 MiB of the file. The tiles' indexes add as much again, at most. */
const MAX_PAGES = 512;

/** Gives any tile of the page by its number. */
export type Page = (tile: number) => Tile;

export class Pages {
  /** A page spans all the tiles that start in it. */
  private readonly ranges = new Map<number, ByteRange>();
  /** The oldest first. */
  private readonly cache = new Map<number, () => Promise<Page>>();

  constructor(
    private readonly tiles: readonly ByteRange[],
    private readonly folderUrl: string | undefined,
  ) {
    tiles.forEach((tile, index) => {
      const { start, end } = this.ranges.get(this.pageOf(index)) ?? tile;
      this.ranges.set(this.pageOf(index), { start: Math.min(start, tile.start), end: Math.max(end, tile.end) });
    });
  }

  pageOf(tile: number): number {
    return Math.floor(this.tiles[tile].start / PAGE_BYTES);
  }

  load(page: number): Promise<Page> {
    const load = this.cache.get(page) ?? loadedOnce(() => this.read(this.ranges.get(page) as ByteRange));
    this.cache.set(page, load);
    if (this.cache.size > MAX_PAGES) this.cache.delete(this.cache.keys().next().value as number);
    return load();
  }

  private async read(range: ByteRange): Promise<Page> {
    const bytes = await readDataFile('geo-tz', DATA_FILE, { range, folderUrl: this.folderUrl });
    const indexed = new Map<number, Tile>();
    return (number) => {
      let tile = indexed.get(number);
      if (!tile) {
        const { start, end } = this.tiles[number];
        indexed.set(number, (tile = new Tile(bytes.subarray(start - range.start, end - range.start))));
      }
      return tile;
    };
  }
}
