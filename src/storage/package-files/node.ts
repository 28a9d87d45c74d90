import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { FlintheadError } from '../../types/errors.js';
import type { ByteRange } from '../object-store.js';
import type { DataPackage, ReadDataFile } from './data-files.js';

/** A file that each package exports, and the way from it to the package's folder. */
const LANDMARKS = { 'geo-tz': ['geo-tz/all', '../..'], 'i18n-iso-countries': ['i18n-iso-countries/codes.json', '..'] };
const folders: Partial<Record<DataPackage, string>> = {};

function locate(source: DataPackage, path: string): string {
  // geo-tz's own setting, for bundled applications.
  const moved = source === 'geo-tz' && process.env.GEO_TZ_DATA_PATH;
  if (moved) return join(moved, basename(path));
  const [landmark, up] = LANDMARKS[source];
  folders[source] ??= join(createRequire(import.meta.url).resolve(landmark), up);
  return join(folders[source], path);
}

function readRange(file: string, { start, end }: ByteRange): Uint8Array {
  const bytes = new Uint8Array(end - start);
  const descriptor = openSync(file, 'r');
  try {
    if (readSync(descriptor, bytes, 0, bytes.length, start) < bytes.length) throw new Error('The file is cut short');
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

/** The reads are small, and take less time than handing them to the thread pool would. */
export const readDataFile: ReadDataFile = async (source, path, { range } = {}) => {
  try {
    return range ? readRange(locate(source, path), range) : readFileSync(locate(source, path));
  } catch (cause) {
    const [problem] = (cause as Error).message.split('\n', 1);
    throw new FlintheadError(
      'LOOKUP_DATA_NOT_FOUND',
      `Could not read ${path} of the package ${source}. ${problem}. Install that package beside flinthead.`,
      { cause },
    );
  }
};
