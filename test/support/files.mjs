import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

/** A folder with these files that lasts as long as the test. Gives the way to a path within it. */
export function folderWith(contents = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'flinthead-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, data] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  return (name = '') => join(folder, name);
}

/** A stream of the bytes in chunks of these sizes, over and over. */
export async function* inChunks(bytes, sizes) {
  for (let start = 0, index = 0; start < bytes.length; index++)
    yield bytes.slice(start, (start += sizes[index % sizes.length]));
}
