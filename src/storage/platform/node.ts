// `#stores` for Node.
import { rmdir, unlink } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { get, getRanges, head, list } from '../local/read.js';
import { canReplace, makeFolder, put } from '../local/write.js';
import type { ObjectStore } from '../object-store.js';

const localStore: ObjectStore = {
  head,
  list,
  getRanges,
  get,
  put,
  canReplace,
  makeFolder,
  delete: (path) =>
    unlink(path)
      .catch(() => rmdir(path))
      .catch(() => undefined),
  resolve: (folder, path) => (isAbsolute(path) ? path : join(folder, path)),
};

/** The store that holds a path. `advice` is for where there is none. */
export const storeFor: (path: string, advice?: string) => ObjectStore = () => localStore;
