import { readDataFile } from '#data-files';
import type { DataPackage } from '../storage/package-files/data-files.js';
import { FlintheadError } from '../types/errors.js';

export async function readJsonFile<T>(source: DataPackage, path: string, folderUrl?: string): Promise<T> {
  const text = new TextDecoder().decode(await readDataFile(source, path, { folderUrl }));
  try {
    return JSON.parse(text) as T;
  } catch (cause) {
    throw new FlintheadError('LOOKUP_DATA_NOT_FOUND', `${path} of the package ${source} is not JSON.`, { cause });
  }
}

/** Loads on the first call and remembers the result, but not a failure. */
export function loadedOnce<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}
