import { availableParallelism } from 'node:os';
import type { Platform } from './thread.js';

export const platform: Platform = {
  coreCount: availableParallelism,
  async startThread(loadSource) {
    const { Worker } = await import('node:worker_threads');
    // The application's own flags, such as a loader, are not for this worker.
    const worker = new Worker(await loadSource(), { eval: true, execArgv: [] });
    const setBusy = (busy: boolean): void => (busy ? worker.ref() : worker.unref());
    return {
      post: (message, transfer) => worker.postMessage(message, transfer),
      listen: (hear) => void worker.on('message', hear),
      onFailure: (hear) =>
        void worker.on('error', hear).on('exit', (code) => hear(new Error(`The thread ended with code ${code}.`))),
      setBusy,
    };
  },

  yieldToEventLoop: () => new Promise((resolve) => setImmediate(resolve)),
  unpackWasm: async (text) => Buffer.from(text, 'base64'),
};
