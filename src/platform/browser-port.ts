import type { Port } from './thread.js';

/** A worker's line to the thread that started it. */
export const port: Port = {
  post: (message, transfer = []) => postMessage(message, { transfer }),
  listen(hear) {
    addEventListener('message', ({ data }) => hear(data));
    // Thrown, it reaches the pool, which would otherwise wait for a reply for ever.
    addEventListener('messageerror', () => {
      throw new Error('a message could not be delivered to the worker.');
    });
  },
};
