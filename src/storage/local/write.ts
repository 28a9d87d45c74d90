// A file is written under another name beside its path, and renamed once it is whole and on the disk.
import { constants, rmSync, type Stats } from 'node:fs';
import { access, type FileHandle, link, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { unsupported } from '../../types/errors.js';
import type { Chunks, PutOptions } from '../object-store.js';
import { codeOf, failingTo } from './errors.js';

const LONGEST_STEM = 48;
const PERMISSIONS = 0o777;

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

export async function canReplace(path: string): Promise<boolean> {
  return !/^\/dev\/(?:std|fd\/)/.test(path) && ((await statOf(path))?.isFile() ?? true);
}

type Contents = Chunks | Iterable<Uint8Array>;

/** The disk is kept busy on the way, so that little is left to wait for at the end. */
const BYTES_BETWEEN_SYNCS = 8 * 2 ** 20;

/** The next chunk is made while this one is written. */
async function writeChunks(path: string, file: FileHandle, chunks: Contents, syncs: boolean): Promise<void> {
  let writing: Promise<void> | undefined;
  let syncing: Promise<void> | undefined;
  let unsynced = 0;
  for await (const chunk of chunks) {
    await writing;
    writing = writeAll(file, chunk).catch(failingTo('write', path));
    writing.catch(() => undefined);
    if (!syncs || syncing || (unsynced += chunk.length) < BYTES_BETWEEN_SYNCS) continue;
    // A failed sync stays in place, since the system reports a lost write only once.
    syncing = file.datasync().then(() => void ([syncing, unsynced] = [undefined, 0]), failingTo('write', path));
    syncing.catch(() => undefined);
  }
  await writing;
  await syncing;
}

async function writeAll(file: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += (await file.write(bytes, done)).bytesWritten;
}

/** Makes a folder's new names last through a power cut, where the system can. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close().catch(() => undefined);
}

/** False if the target exists. Unlike a rename, a hard link never replaces, and it shows the file whole. */
async function linkIfAbsent(draft: string, target: string): Promise<boolean> {
  try {
    await link(draft, target);
    return true;
  } catch (error) {
    // Over NFS, a link that was made can still be reported as failed.
    if ((await stat(draft)).nlink > 1) return true;
    if (codeOf(error) === 'EEXIST') return false;
    if (!['EPERM', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error))) failingTo('write', target)(error);
    throw unsupported('Writing a Delta table on a file system without hard links', 'A commit would not be atomic.');
  }
}

const drafts = new Set<string>();

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

async function writeDraft(path: string, chunks: Contents, ifAbsent: boolean): Promise<boolean> {
  const fail = failingTo('write', path);
  // A link stays a link, and its target is replaced.
  const target = await realpath(path).catch(() => path);
  const old = ifAbsent ? undefined : await statOf(target);
  if (old) await access(target, constants.W_OK).catch(fail);
  const unique = Math.random().toString(36).slice(2);
  const draft = join(dirname(target), `.${basename(target).slice(0, LONGEST_STEM)}.${unique}.tmp`);
  if (drafts.add(draft).size === 1) process.on('exit', removeDrafts);
  let file: FileHandle | undefined;
  try {
    file = await open(draft, 'wx', old && old.mode & PERMISSIONS).catch(fail);
    // Some file systems have neither owners nor permissions.
    if (old) await Promise.allSettled([file.chmod(old.mode & PERMISSIONS), file.chown(old.uid, old.gid)]);
    await writeChunks(path, file, chunks, true);
    await file.datasync().catch(fail);
    await file.close().catch(fail);
    if (ifAbsent) return await linkIfAbsent(draft, target);
    await rename(draft, target).catch(fail);
    return true;
  } finally {
    await file?.close().catch(() => undefined);
    await rm(draft, { force: true }).catch(() => undefined);
    drafts.delete(draft);
    if (drafts.size === 0) process.off('exit', removeDrafts);
  }
}

export async function put(
  path: string,
  chunks: Contents,
  { ifAbsent = false, makesFolders }: PutOptions = {},
): Promise<boolean> {
  if (!(await canReplace(path))) {
    const file = await open(path, 'a').catch(failingTo('write', path));
    await writeChunks(path, file, chunks, false).finally(() => file.close());
    return true;
  }
  if (!makesFolders) return writeDraft(path, chunks, ifAbsent);
  await makeFolder(dirname(path));
  const isWritten = await writeDraft(path, chunks, ifAbsent);
  await flushFolder(dirname(path));
  return isWritten;
}

export async function makeFolder(path: string): Promise<void> {
  let folder = resolve(path);
  const firstMade = await mkdir(folder, { recursive: true }).catch(failingTo('write', path));
  while (firstMade && folder.length >= firstMade.length) await flushFolder((folder = dirname(folder)));
}
