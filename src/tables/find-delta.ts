// Tells whether a path names a Delta table, without loading the code for one.
import { storeFor } from '#stores';

export const loadDelta = (): Promise<typeof import('./delta/index.js')> => import('./delta/index.js');

/** As in Spark, `orders@v3` is version 3 of `orders`. */
export async function findDeltaTable(path: string): Promise<{ root: string; version?: number } | undefined> {
  const store = storeFor(path);
  const exists = (name: string): Promise<boolean> =>
    store.head(name).then(
      () => true,
      () => false,
    );
  const isTable = (root: string): Promise<boolean> => exists(store.resolve(root, '_delta_log'));
  if (await isTable(path)) return { root: path };
  const [, root, version] = /^(.+)@v(\d{1,15})$/is.exec(path) ?? [];
  return root && !(await exists(path)) && (await isTable(root)) ? { root, version: Number(version) } : undefined;
}
