// The reference Zstandard library, as the WebAssembly of @bokuweb/zstd-wasm. That package's own loader cannot run in a
// bundled worker, so the calling thread compiles the module, and tasks carry it to whichever thread needs it.
import { copyBetween } from '../../memory/copy.js';
import { outOfMemory, PAGE_SIZE } from '../../memory/pages.js';

/** Plain data. `names` gives the shortened name of each export. */
export interface ZstdModule {
  readonly module: WebAssembly.Module;
  readonly names: Readonly<Record<string, string>>;
}

type Export = (...args: number[]) => number;

/** As in Arrow's own writers. Level 3 takes half as long again, for a few percent of size. */
const LEVEL = 1;

function newImports(module: WebAssembly.Module, grow: Export, growName: string): WebAssembly.Imports {
  const abort = (): never => {
    throw new Error('Zstandard failed');
  };
  const imports: Record<string, Record<string, Export>> = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module))
    (imports[group] ??= {})[name] = name === growName ? grow : abort;
  return imports;
}

class Zstd {
  private exports: WebAssembly.Exports = {};

  constructor(private readonly names: ZstdModule['names']) {}

  importsFor(module: WebAssembly.Module): WebAssembly.Imports {
    const grow = (size: number): number => {
      this.memory.grow(Math.ceil(((size >>> 0) - this.memory.buffer.byteLength) / PAGE_SIZE));
      return 1;
    };
    return newImports(module, grow, this.names.grow);
  }

  start({ exports }: WebAssembly.Instance): this {
    this.exports = exports;
    this.call('start');
    return this;
  }

  /** `use` gets the result while it lies in the library's memory. */
  compress<T>(bytes: Uint8Array, use: (result: Uint8Array) => T): T {
    return this.convert('ZSTD_compress', bytes, this.call('ZSTD_compressBound', bytes.length), use);
  }

  decompress<T>(bytes: Uint8Array, size: number, use: (result: Uint8Array) => T): T {
    return this.convert('ZSTD_decompress', bytes, size, use);
  }

  private get memory(): WebAssembly.Memory {
    return this.exports[this.names.memory] as WebAssembly.Memory;
  }

  private call(name: string, ...args: number[]): number {
    return (this.exports[this.names[name]] as Export)(...args) >>> 0;
  }

  private convert<T>(name: string, bytes: Uint8Array, capacity: number, use: (result: Uint8Array) => T): T {
    const source = this.call('malloc', bytes.length + capacity);
    if (!source) throw outOfMemory('Zstandard has no room for a page');
    try {
      const target = source + bytes.length;
      copyBetween(new Uint8Array(this.memory.buffer, source, bytes.length), bytes);
      const size = this.call(name, target, capacity, source, bytes.length, LEVEL);
      if (this.call('ZSTD_isError', size)) throw new Error('Zstandard cannot decode it');
      return use(new Uint8Array(this.memory.buffer, target, size));
    } finally {
      this.call('free', source);
    }
  }
}

let instance: Zstd | undefined;

/** This thread's instance. */
export function zstdOf({ module, names }: ZstdModule): Zstd {
  if (instance) return instance;
  const zstd = new Zstd(names);
  return (instance = zstd.start(new WebAssembly.Instance(module, zstd.importsFor(module))));
}

/** For a page's main thread, which may refuse to make a large instance while it blocks. */
export async function startZstd({ module, names }: ZstdModule): Promise<Zstd> {
  const zstd = new Zstd(names);
  return (instance = zstd.start(await WebAssembly.instantiate(module, zstd.importsFor(module))));
}
