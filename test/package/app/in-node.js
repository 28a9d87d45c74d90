import { writeTable } from 'flinthead';
import { writeFileSync } from 'node:fs';
import { workerReplies } from './count-replies.js';
import { job, PIPELINE, places } from './job.js';

console.log(JSON.stringify(await job(workerReplies)));

// For the command: so many rows that its worker starts before they end.
writeFileSync('steps.yaml', PIPELINE);
await writeTable(places.concat(...Array(9).fill(places)), 'places.csv');
