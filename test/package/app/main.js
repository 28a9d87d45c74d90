import { job } from './job.js';

let replies = 0;
globalThis.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    this.addEventListener('message', () => replies++);
  }
};

job(() => replies)
  .catch(String)
  .then((outcome) => (document.body.textContent = JSON.stringify(outcome)));
