// The data of the lookups lies in other packages' files. `#data-files` reads it in Node or in a browser.
import type { ByteRange } from '../object-store.js';

export type DataPackage = 'geo-tz' | 'i18n-iso-countries';

export interface DataRequest {
  readonly range?: ByteRange;
  /** Where a browser finds geo-tz's data. */
  readonly folderUrl?: string | undefined;
}

/** Gives a file, or exactly the bytes of a range. `path` starts at the package's folder. */
export type ReadDataFile = (source: DataPackage, path: string, request?: DataRequest) => Promise<Uint8Array>;
