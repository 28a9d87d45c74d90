import { parentPort } from 'node:worker_threads';
import type { Port } from './thread.js';

/** A worker's line to the main thread. */
export const port: Port = {
  post: (message, transfer) => parentPort?.postMessage(message, transfer),
  listen: (hear) => void parentPort?.on('message', hear),
};
