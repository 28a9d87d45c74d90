import { unsupported } from '../../../types/errors.js';
import { loadZstd } from '../../codecs/load-zstd.js';
import type { Codec } from './codecs.js';
import { CODEC } from './metadata.js';

/** Loads what the codec needs. One that is not known is refused by name. */
export async function loadCodec(id: number): Promise<Codec> {
  if (id === CODEC.lzo) throw unsupported('Parquet that is compressed with LZO');
  if (!Object.values(CODEC).includes(id)) throw unsupported(`Parquet's compression number ${id}`);
  return { id, zstd: id === CODEC.zstd ? await loadZstd() : undefined };
}
