import { platform } from '#platform';
import { soonest } from '../../memory/kernels.js';
import { startZstd, type ZstdModule, zstdOf } from './zstd.js';

let loading: Promise<ZstdModule> | undefined;

async function load(): Promise<ZstdModule> {
  const { PACKED_WASM, NAMES } = await import('flinthead:zstd');
  const bytes = await platform.unpackWasm(PACKED_WASM);
  const module = await soonest(
    () => new WebAssembly.Module(bytes),
    () => WebAssembly.compile(bytes),
  );
  const zstd = { module, names: NAMES };
  await soonest(
    () => zstdOf(zstd),
    () => startZstd(zstd),
  );
  return zstd;
}

/** Loads it on first use, and remembers it, but not a failure. */
export function loadZstd(): Promise<ZstdModule> {
  return (loading ??= load().catch((error: unknown) => {
    loading = undefined;
    throw error;
  }));
}
