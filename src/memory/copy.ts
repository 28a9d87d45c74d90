// Copies across the edge of shared memory. A typed array's `set` moves shared memory a word at a
// time, or a byte at a time if source and target are aligned differently. Node's `Buffer.fill` is a
// plain memcpy.
import { bytesAt } from './pages.js';
import { newBytes, NodeBuffer, SMALL_BUFFER } from './result-memory.js';

function copy(target: Uint8Array, source: Uint8Array): void {
  if (NodeBuffer && source.length > SMALL_BUFFER)
    NodeBuffer.from(target.buffer, target.byteOffset, source.length).fill(source);
  else target.set(source);
}

export function copyIn(address: number, source: Uint8Array): void {
  copy(bytesAt(address, source.length), source);
}

/** A copy in a buffer of its own, which the garbage collector owns. */
export function copyOut(address: number, size: number): Uint8Array<ArrayBuffer> {
  const bytes = newBytes(size);
  copy(bytes, bytesAt(address, size));
  return bytes;
}

/** Browsers decode and compress no shared memory, and a user's bytes may lie in some. */
export function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.buffer[Symbol.toStringTag] === 'SharedArrayBuffer' ? new Uint8Array(bytes) : bytes;
}
