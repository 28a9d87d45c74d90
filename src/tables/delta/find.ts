// Tells whether a path names a table, without loading the rest.
import { stat } from 'node:fs/promises';
import { join } from 'node:path';

const exists = (path: string): Promise<boolean> =>
  stat(path).then(
    () => true,
    () => false,
  );

/** As in Spark, `orders@v3` is version 3 of `orders`. */
export async function findTable(path: string): Promise<{ root: string; version?: number } | undefined> {
  if (await exists(join(path, '_delta_log'))) return { root: path };
  const [, root, version] = /^(.+)@v(\d{1,15})$/is.exec(path) ?? [];
  const isVersion = root && !(await exists(path)) && (await exists(join(root, '_delta_log')));
  return isVersion ? { root, version: Number(version) } : undefined;
}
