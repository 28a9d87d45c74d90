// Delta Lake. It is loaded on first use.
import type { TableProvider } from '../../plan/table-provider.js';
import type { ByteInput } from '../../storage/input.js';
import { FlintheadError, placed } from '../../types/errors.js';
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

export async function openTable(
  root: string,
  version: number | undefined,
): Promise<{ size: number; rows: (watch: (input: ByteInput) => ByteInput) => TableProvider }> {
  const snapshot = await loadSnapshot(root, version).catch((error: unknown) => {
    throw placed(root, error);
  });
  if (!snapshot) throw new FlintheadError('PATH_NOT_FOUND', 'The Delta table has no version yet.', { place: root });
  return {
    size: sizeOf(snapshot.files),
    rows: (watch) => tableRows(snapshot, watch),
  };
}
