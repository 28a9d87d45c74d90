// Copies across the edge of shared memory. A typed array's `set` moves shared memory a word at a
// time, or a byte at a time if source and target are aligned differently. Node's `Buffer.fill` is a
// plain memcpy.
import { bytesAt } from './pages.js';
import { newBytes, NodeBuffer, SMALL_BUFFER } from './result-memory.js';

export function copyBetween(target: Uint8Array, source: Uint8Array): void {
  if (NodeBuffer && source.length > SMALL_BUFFER)
    NodeBuffer.from(target.buffer, target.byteOffset, source.length).fill(source);
  else target.set(source);
}

export function copyIn(address: number, source: Uint8Array): void {
  copyBetween(bytesAt(address, source.length), source);
}

/** A copy in a buffer of its own, which the garbage collector owns. */
export function copyOut(address: number, size: number): Uint8Array<ArrayBuffer> {
  const bytes = newBytes(size);
  copyBetween(bytes, bytesAt(address, size));
  return bytes;
}
