// Counts the replies of Node's workers, and tells of them at the end.
let replies = 0;
process.on('worker', (worker) => worker.prependListener('message', () => replies++));
process.on('exit', () => console.error(`${replies} replies`));

export const workerReplies = () => replies;
