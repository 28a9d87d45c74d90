// A table's folder.
import { files } from '#files';
import { randomUUID } from 'node:crypto';
import { link, mkdir, open, readdir, readFile, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FlintheadError, unsupported } from '../../types/errors.js';
import { type ByteInput, bytesInput } from '../../storage/input.js';
import { failingTo } from '../../storage/node-errors.js';

export const LOG = '_delta_log';
const VERSION_DIGITS = 20;

export const logPath = (root: string, name: string): string => join(root, LOG, name);
export const versionName = (version: number, ending: string): string =>
  `${String(version).padStart(VERSION_DIGITS, '0')}.${ending}`;

export const corruptLog = (problem: string): FlintheadError =>
  new FlintheadError('CORRUPT_FILE', `The Delta log is damaged: ${problem}.`);

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) =>
    codeOf(error) === 'ENOENT' ? [] : failingTo('read', folder)(error),
  );
}

export const listLog = (root: string): Promise<string[]> => namesIn(join(root, LOG));

export const readText = (path: string): Promise<string> => readFile(path, 'utf8').catch(failingTo('read', path));

export async function openStored(path: string): Promise<ByteInput> {
  const { inputs, isFolder } = await files.open(path);
  if (isFolder) throw corruptLog(`${path} is a folder`);
  return inputs[0];
}

/** Where the file of an action lies. */
export function locate(root: string, uri: string): string {
  const scheme = /^([a-z][a-z\d+.-]*):\//i.exec(uri)?.[1];
  if (scheme && scheme !== 'file') throw unsupported(`A Delta table with files at ${scheme}://`);
  try {
    const path = scheme ? fileURLToPath(uri) : decodeURIComponent(uri);
    return isAbsolute(path) ? path : join(root, path);
  } catch {
    throw corruptLog(`the path ${JSON.stringify(uri)} is no URI`);
  }
}

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch(failingTo('write', folder));
}

/** Other files would look like the table's leftovers, which VACUUM deletes. */
export async function requireRoomForTable(root: string): Promise<void> {
  const names = await namesIn(root);
  if (!names.includes(LOG) && names.some((name) => !name.startsWith('.')))
    throw new FlintheadError(
      'DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION',
      'The folder holds files, but no Delta table. Choose an empty or a new one.',
    );
}

/** Takes back the folders of a table that never got a first version. */
export async function removeIfEmpty(root: string): Promise<void> {
  const names = await namesIn(root);
  if (names.length === 1)
    await rmdir(join(root, LOG))
      .then(() => rmdir(root))
      .catch(() => undefined);
}

export async function removeFiles(paths: readonly string[]): Promise<void> {
  for (const path of paths) await rm(path, { force: true }).catch(() => undefined);
}

export const writeText = (path: string, text: string): Promise<void> =>
  files.write(path, bytesInput(path, new TextEncoder().encode(text)).chunks());

/** Makes a folder's new names last through a power cut, where the system can. */
export async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** Gives false if the file exists. Unlike a rename, a hard link never replaces, and it shows the file whole. */
export async function createIfAbsent(path: string, text: string): Promise<boolean> {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  await makeFolder(dirname(path));
  await writeText(draft, text);
  try {
    await link(draft, path);
  } catch (error) {
    // Over NFS, a link that was made can still be reported as failed.
    if ((await stat(draft)).nlink > 1) return true;
    if (codeOf(error) === 'EEXIST') return false;
    if (!['EPERM', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error))) failingTo('write', path)(error);
    throw unsupported('Writing a Delta table on a file system without hard links', 'A commit would not be atomic.');
  } finally {
    await removeFiles([draft]);
  }
  await flushFolder(dirname(path)).catch(() => undefined);
  return true;
}
