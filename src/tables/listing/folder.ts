// The files within a folder.
import type { ObjectInfo, ObjectStore } from '../../storage/object-store.js';
import { unsupported } from '../../types/errors.js';

export interface ListedFile {
  readonly object: ObjectInfo;
  /** Its path from the folder that was listed. */
  readonly relativePath: string;
}

const byName = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

/** In the order of their names, at any depth. As in Spark, names that start with a dot or an underscore are not data. */
export async function filesWithin(
  store: ObjectStore,
  folder: ObjectInfo,
  prefix = '',
  ancestors = [folder.identity],
): Promise<ListedFile[]> {
  const names = await store.list(folder.path);
  // Its folder also holds the files of rows that were deleted or replaced.
  if (names.includes('_delta_log')) throw unsupported(`Reading the Delta table ${folder.path} as a folder of files`);
  const found: ListedFile[][] = [];
  for (const name of names.filter((name) => !/^[._]/.test(name)).sort(byName)) {
    const object = await store.head(store.resolve(folder.path, name));
    if (object.kind === 'file') found.push([{ object, relativePath: prefix + name }]);
    else if (object.kind === 'folder' && !ancestors.includes(object.identity))
      found.push(await filesWithin(store, object, `${prefix}${name}/`, [...ancestors, object.identity]));
  }
  return found.flat();
}
