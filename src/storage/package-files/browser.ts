import { FlintheadError } from '../../types/errors.js';
import type { ByteRange } from '../object-store.js';
import type { ReadDataFile } from './data-files.js';

const PARTIAL_CONTENT = 206;
const HOW_TO_SERVE =
  "Serve timezones.geojson.index.json and timezones.geojson.geo.dat from node_modules/geo-tz/data, and give their folder's URL as the option `timeZoneDataUrl`.";

async function download(url: string, range: ByteRange | undefined): Promise<Uint8Array> {
  const response = await fetch(url, range && { headers: { Range: `bytes=${range.start}-${range.end - 1}` } });
  if (!response.ok || (range && response.status !== PARTIAL_CONTENT)) {
    await response.body?.cancel();
    throw new Error(response.ok ? 'the server ignores HTTP ranges' : `the server answered ${response.status}`);
  }
  if (response.headers.get('Content-Type')?.startsWith('text/html')) throw new Error('the server gave a web page');
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (range && bytes.length !== range.end - range.start) throw new Error('the file is cut short');
  return bytes;
}

export const readDataFile: ReadDataFile = async (source, path, { range, folderUrl } = {}) => {
  if (source === 'i18n-iso-countries') {
    const { default: files } = await import('flinthead:country-files');
    return new TextEncoder().encode(JSON.stringify(files[path]));
  }
  if (folderUrl === undefined)
    throw new FlintheadError('LOOKUP_DATA_NOT_FOUND', `A browser needs a URL for the time zones. ${HOW_TO_SERVE}`);
  const name = path.slice(path.lastIndexOf('/') + 1);
  // A query, such as a signature, stays at the end.
  const url = folderUrl.replace(/\/?(?=[?#]|$)/, `/${name}`);
  return download(url, range).catch((cause: Error) => {
    throw new FlintheadError('LOOKUP_DATA_NOT_FOUND', `Could not read ${url}: ${cause.message}. ${HOW_TO_SERVE}`, {
      cause,
    });
  });
};
