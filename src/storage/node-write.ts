// A file is written under another name beside its path, and renamed once it is whole and on the disk.
import { constants, rmSync, type Stats } from 'node:fs';
import { access, type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { failingTo } from './node-errors.js';
import type { Chunks } from './system.js';

const LONGEST_STEM = 48;
const PERMISSIONS = 0o777;

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

export async function canReplace(path: string): Promise<boolean> {
  return !/^\/dev\/(?:std|fd\/)/.test(path) && ((await statOf(path))?.isFile() ?? true);
}

/** The next chunk is made while this one is written. */
async function writeChunks(path: string, file: FileHandle, chunks: Chunks): Promise<void> {
  let writing: Promise<void> | undefined;
  for await (const chunk of chunks) {
    await writing;
    writing = file.writeFile(chunk).catch(failingTo('write', path));
    writing.catch(() => undefined);
  }
  await writing;
}

const drafts = new Set<string>();

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

async function replace(path: string, chunks: Chunks): Promise<void> {
  const fail = failingTo('write', path);
  // A link stays a link, and its target is replaced.
  const target = await realpath(path).catch(() => path);
  const old = await statOf(target);
  if (old) await access(target, constants.W_OK).catch(fail);
  const unique = Math.random().toString(36).slice(2);
  const draft = join(dirname(target), `.${basename(target).slice(0, LONGEST_STEM)}.${unique}.tmp`);
  if (drafts.add(draft).size === 1) process.on('exit', removeDrafts);
  let file: FileHandle | undefined;
  try {
    file = await open(draft, 'wx', old && old.mode & PERMISSIONS).catch(fail);
    // Some file systems have neither owners nor permissions.
    if (old) await Promise.allSettled([file.chmod(old.mode & PERMISSIONS), file.chown(old.uid, old.gid)]);
    await writeChunks(path, file, chunks);
    await file.datasync().catch(fail);
    await file.close().catch(fail);
    await rename(draft, target).catch(fail);
  } catch (error) {
    await file?.close().catch(() => undefined);
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  } finally {
    drafts.delete(draft);
    if (drafts.size === 0) process.off('exit', removeDrafts);
  }
}

export async function writeWhole(path: string, chunks: Chunks): Promise<void> {
  if (await canReplace(path)) return replace(path, chunks);
  const file = await open(path, 'a').catch(failingTo('write', path));
  await writeChunks(path, file, chunks).finally(() => file.close());
}
