import type { Platform, Thread } from './thread.js';
import { unpack } from './browser-unpack.js';

const NOT_ISOLATED =
  'the page is not cross-origin isolated. Serve it with `Cross-Origin-Opener-Policy: same-origin` and `Cross-Origin-Embedder-Policy: require-corp`.';
const BLOCKED = 'the browser refused the worker. A content security policy must allow `worker-src blob:`.';

let workerUrl: string | undefined;

async function startThread(loadSource: () => Promise<string>): Promise<Thread> {
  if (!globalThis.crossOriginIsolated) throw new Error(NOT_ISOLATED);
  const source = await loadSource();
  workerUrl ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(workerUrl, { name: 'flinthead' });
  return {
    post: (message, transfer = []) => worker.postMessage(message, transfer),
    listen: (hear) => worker.addEventListener('message', ({ data }) => hear(data)),
    onFailure(hear) {
      worker.onerror = worker.onmessageerror = (event: Event) => {
        // The pool deals with it, so the page's own handlers need not hear of it.
        event.preventDefault();
        worker.terminate();
        hear(new Error((event as ErrorEvent).message || BLOCKED));
      };
    },
    setBusy: () => undefined,
  };
}

/** A timer would be slowed in a hidden tab, and `scheduler.yield` would go ahead of the workers' messages. */
function yieldToEventLoop(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

export const platform: Platform = {
  coreCount: () => (globalThis.crossOriginIsolated && navigator.hardwareConcurrency) || 1,
  startThread,
  yieldToEventLoop,
  unpackWasm: unpack,
};
