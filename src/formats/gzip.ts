import { codecs } from '#codecs';
import { type ByteInput, startsWith, streamInput } from '../storage/input.js';
import { FlintheadError } from '../types/errors.js';
import { corrupt } from './common/format.js';

/** The input itself, unless its first bytes are gzip's. */
export async function gunzipped(input: ByteInput): Promise<ByteInput> {
  if (!startsWith(await input.peek(2), '\x1f\x8b')) return input;
  return streamInput({ ...input, size: undefined }, async function* () {
    try {
      yield* codecs.gunzip(input.chunks());
    } catch (error) {
      throw error instanceof FlintheadError ? error : corrupt('gzip data', error);
    }
  });
}
