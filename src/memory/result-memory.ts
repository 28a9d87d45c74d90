// Memory for results. Left alone, glibc would map it afresh for each call, and a page's first touch costs more than filling it.
import { outOfMemory } from './pages.js';

export const NodeBuffer = globalThis.process?.versions?.node ? globalThis.Buffer : undefined;
/** Below this, calling into Node costs more than it saves. */
export const SMALL_BUFFER = 512;
const MAPPED_SIZE = 128 * 2 ** 10;
const BYTES_BETWEEN_PINS = 16 * 2 ** 20;
const MAX_PINS = 8;
const PINNED_MS = 1000;

let hasRaisedThreshold = false;
let pins: Uint8Array[] = [];
let bytesSincePin = 0;
let unpinning: NodeJS.Timeout | undefined;

/** Once a mapped buffer of under 32 MiB is freed, glibc takes smaller ones from its heap. */
function raiseMappingThreshold(): void {
  hasRaisedThreshold = true;
  NodeBuffer?.allocUnsafeSlow(31 * 2 ** 20);
}

/** That heap shrinks only from its top, so holding a few recent buffers for a moment keeps it for the next call. */
function pinNowAndThen(bytes: Uint8Array): void {
  if ((bytesSincePin += bytes.length) < BYTES_BETWEEN_PINS || bytes.length > BYTES_BETWEEN_PINS) return;
  bytesSincePin = 0;
  pins = [bytes, ...pins.slice(0, MAX_PINS - 1)];
  clearTimeout(unpinning);
  unpinning = setTimeout(() => (pins = []), PINNED_MS);
  unpinning.unref?.();
}

/** A buffer of its own. In Node it is not cleared. */
export function newBytes(size: number): Uint8Array<ArrayBuffer> {
  try {
    if (!NodeBuffer || size <= SMALL_BUFFER) return new Uint8Array(size);
    if (size >= MAPPED_SIZE && !hasRaisedThreshold) raiseMappingThreshold();
    const bytes = new Uint8Array(NodeBuffer.allocUnsafeSlow(size).buffer);
    pinNowAndThen(bytes);
    return bytes;
  } catch (error) {
    throw outOfMemory(`there is no room for ${size} more bytes of the result`, error);
  }
}
