import * as jobs from './jobs.mjs';

onmessage = ({ data: [name, args] }) => jobs[name](...args).then(postMessage, reportError);
