// Loads a bundle with V8's bytecode from an earlier run. Compiling the command takes a tenth of a second, which is much
// of a short job. As with Python's `.pyc` files, the cache lies beside the code, so only those who may change the one can
// change the other. Where that folder cannot be written to, there is no cache.
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

const require = createRequire(import.meta.url);
// An `import` of node:fs would also load its streams and promises, which takes longer than all else here.
const fs = require('node:fs') as typeof import('node:fs');

export interface CachedScript<Exports> {
  readonly exports: Exports;
  /** Keeps all that has been compiled by now, unless there was a cache already. */
  save(): void;
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch {
    return undefined;
  }
}

function writeIfAllowed(path: string, contents: () => Buffer): void {
  const temporary = `${path}.${process.pid}.cache`;
  let file: number | undefined;
  try {
    file = fs.openSync(temporary, 'wx');
    fs.writeFileSync(file, contents());
    // V8 does not check the bytes, so half of them must never have the cache's name.
    fs.fsyncSync(file);
    fs.renameSync(temporary, path);
  } catch {
    if (file !== undefined) fs.rmSync(temporary, { force: true });
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

/** `name` is a CommonJS file beside this one. It must change with the contents, since V8 compares only their length. */
export function loadCached<Exports>(name: string): CachedScript<Exports> {
  const filename = require.resolve(`./${name}`);
  const cachePath = `${filename}.${process.arch}-${process.version}.cache`;
  const cachedData = readIfPresent(cachePath);
  const source = `(function (module, require, moduleUrl) {${fs.readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, ...(cachedData && { cachedData }) });
  const module = { exports: {} as Exports };
  (script.runInThisContext() as (...args: unknown[]) => void)(module, require, import.meta.url);
  return {
    exports: module.exports,
    save() {
      if (!cachedData || script.cachedDataRejected) writeIfAllowed(cachePath, () => script.createCachedData());
    },
  };
}
