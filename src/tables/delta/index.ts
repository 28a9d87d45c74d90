// Delta Lake on a local or mounted file system. It is reached only through `files.delta`, so browsers never load it.
import { FlintheadError, placed } from '../../types/errors.js';
import type { FoundInput } from '../endpoints.js';
import { bytesInput } from '../../storage/input.js';
import { sizeOf, tableRows } from './read.js';
import { loadSnapshot } from './snapshot.js';

export type { Snapshot } from './actions.js';
export { tableOutput } from './output.js';
export { tableRows } from './read.js';
export {
  applyChange,
  grownMetadata,
  loadForWriting,
  newMetadata,
  requirePartitioning,
  untilCommitted,
} from './transaction.js';

export async function tableInput(root: string, version: number | undefined): Promise<FoundInput> {
  const snapshot = await loadSnapshot(root, version).catch((error: unknown) => {
    throw placed(root, error);
  });
  if (!snapshot) throw new FlintheadError('PATH_NOT_FOUND', 'The Delta table has no version yet.', { place: root });
  return {
    input: { ...bytesInput(root, new Uint8Array()), size: sizeOf(snapshot.files) },
    relativePath: '',
    rows: (watch) => tableRows(snapshot, watch),
  };
}
