// A table's folder.
import { storeFor } from '#stores';
import { type ByteInput, storedInput } from '../../storage/input.js';
import { FlintheadError, unsupported } from '../../types/errors.js';

export const LOG = '_delta_log';
const VERSION_DIGITS = 20;

export const pathWithin = (root: string, path: string): string => storeFor(root).resolve(root, path);
export const logPath = (root: string, name: string): string => pathWithin(root, `${LOG}/${name}`);
export const versionName = (version: number, ending: string): string =>
  `${String(version).padStart(VERSION_DIGITS, '0')}.${ending}`;
export const corruptLog = (problem: string): FlintheadError =>
  new FlintheadError('CORRUPT_FILE', `The Delta log is damaged: ${problem}.`);

export const listLog = (root: string): Promise<string[]> => storeFor(root).list(pathWithin(root, LOG));

export async function openStored(path: string): Promise<ByteInput> {
  const store = storeFor(path);
  const object = await store.head(path);
  if (object.kind === 'folder') throw corruptLog(`${path} is a folder`);
  return storedInput(store, object);
}

export async function readText(path: string): Promise<string> {
  return new TextDecoder().decode(await (await openStored(path)).peek(Infinity));
}

/** False if `ifAbsent` met a file. */
export function writeText(path: string, text: string, ifAbsent = false): Promise<boolean> {
  return storeFor(path).put(path, [new TextEncoder().encode(text)], { ifAbsent, makesFolders: true });
}

function pathOfFileUri(uri: string): string {
  const { host, pathname } = new URL(uri);
  if (host) throw new Error('It names a host.');
  // On Windows, a drive's letter comes first.
  return decodeURIComponent(pathname.replace(/^\/(?=[a-z]:\/)/i, ''));
}

/** Where the file of an action lies. */
export function locate(root: string, uri: string): string {
  const scheme = /^([a-z][a-z\d+.-]*):\//i.exec(uri)?.[1];
  if (scheme && scheme !== 'file') throw unsupported(`A Delta table with files at ${scheme}://`);
  try {
    return pathWithin(root, scheme ? pathOfFileUri(uri) : decodeURIComponent(uri));
  } catch {
    throw corruptLog(`the path ${JSON.stringify(uri)} is no URI`);
  }
}

/** Other files would look like the table's leftovers, which VACUUM deletes. */
export async function requireRoomForTable(root: string): Promise<void> {
  const names = await storeFor(root).list(root);
  if (!names.includes(LOG) && names.some((name) => !name.startsWith('.')))
    throw new FlintheadError(
      'DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION',
      'The folder holds files, but no Delta table. Choose an empty or a new one.',
    );
}

/** The log's folder comes before any data file, so that another writer takes the folder for a table. */
export const makeLogFolder = (root: string): Promise<void> =>
  storeFor(root).makeFolder?.(pathWithin(root, LOG)) ?? Promise.resolve();

/** Takes back the folders of a table that never got a first version. */
export async function removeIfEmpty(root: string): Promise<void> {
  const store = storeFor(root);
  if ((await store.list(root)).length === 1)
    for (const folder of [pathWithin(root, LOG), root]) await store.delete(folder);
}
