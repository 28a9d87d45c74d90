import * as jobs from './jobs.mjs';

function inWorker(name, ...args) {
  const worker = new Worker('worker.js', { type: 'module' });
  worker.postMessage([name, args]);
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });
}

const suites = async () => (await import('./suites.mjs')).runTests();

globalThis.jobs = { ...jobs, inWorker, suites };
