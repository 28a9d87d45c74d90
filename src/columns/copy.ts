// Copies across the edge of shared memory. A typed array's `set` moves shared memory a word at a
// time, or a byte at a time if source and target are aligned differently. Node's `Buffer.fill` is a
// plain memcpy, and `allocUnsafeSlow` skips the zeroing.
import { bytesAt, outOfMemory } from './memory.js';

const NodeBuffer = globalThis.process?.versions?.node ? globalThis.Buffer : undefined;
/** Below this, calling into Node costs more than it saves. */
const SMALL_COPY = 512;

function copy(target: Uint8Array, source: Uint8Array): void {
  if (NodeBuffer && source.length > SMALL_COPY)
    NodeBuffer.from(target.buffer, target.byteOffset, source.length).fill(source);
  else target.set(source);
}

export function copyIn(address: number, source: Uint8Array): void {
  copy(bytesAt(address, source.length), source);
}

/** glibc maps buffers from this size on afresh, and each page's first touch costs more than filling it. */
const MAPPED_SIZE = 128 * 2 ** 10;
let keepsFreedMemory = false;

/** Once a mapped buffer of under 32 MiB is freed, glibc reuses smaller ones, and keeps twice that size spare. */
function keepFreedMemory(): void {
  keepsFreedMemory = true;
  NodeBuffer?.allocUnsafeSlow(31 * 2 ** 20);
}

function newBytes(size: number): Uint8Array<ArrayBuffer> {
  try {
    if (size >= MAPPED_SIZE && !keepsFreedMemory) keepFreedMemory();
    return NodeBuffer && size > SMALL_COPY
      ? new Uint8Array(NodeBuffer.allocUnsafeSlow(size).buffer)
      : new Uint8Array(size);
  } catch (error) {
    throw outOfMemory(`there is no room for ${size} more bytes of the result`, error);
  }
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
