import { platform } from '#platform';
import { WASM_BASE64 } from '../../build/kernels.js';
import { startKernels } from '../columns/arena.js';
import { createMemory } from '../columns/memory.js';

/** What all threads share. */
export interface Runtime {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

let started: Promise<Runtime> | undefined;

async function start(): Promise<Runtime> {
  const module = await WebAssembly.compile(platform.decodeBase64(WASM_BASE64));
  const memory = createMemory();
  await startKernels(module, memory);
  return { module, memory };
}

/** Planning needs the kernels too, to work out constants. */
export function startRuntime(): Promise<Runtime> {
  started ??= start().catch((error: unknown) => {
    started = undefined;
    throw error;
  });
  return started;
}
