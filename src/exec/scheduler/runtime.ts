import { platform } from '#platform';
import { WASM_BASE64 } from '../../../build/kernels.js';
import { startKernels } from '../../memory/arena.js';
import { soonest } from '../../memory/kernels.js';
import { createMemory } from '../../memory/pages.js';
import { FlintheadError } from '../../types/errors.js';

/** What all threads share. */
export interface Runtime {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

let started: Promise<Runtime> | undefined;
let precompiled: WebAssembly.Module | undefined;

/**
 * For hosts that let no script compile WebAssembly: takes the module that the host made of
 * `flinthead/kernels.wasm`. Call it before the first run.
 */
export function useKernels(module: object): void {
  if (!(module instanceof WebAssembly.Module) || !WebAssembly.Module.customSections(module, KERNELS_STAMP).length)
    throw new FlintheadError('INVALID_OPTION', "Give a WebAssembly.Module of this release's flinthead/kernels.wasm.");
  precompiled = module;
}

async function compile(): Promise<WebAssembly.Module> {
  try {
    const bytes = await platform.unpackWasm(WASM_BASE64);
    return await soonest(
      () => new WebAssembly.Module(bytes),
      () => WebAssembly.compile(bytes),
    );
  } catch (cause) {
    const needs = "They need WebAssembly with SIMD, and a content security policy must allow 'wasm-unsafe-eval'.";
    throw new FlintheadError('WASM_UNAVAILABLE', `The kernels could not be compiled. ${needs} ${cause}`, { cause });
  }
}

async function start(): Promise<Runtime> {
  const module = precompiled ?? (await compile());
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
