// npm run playground -- [--port N]
import { parseArgs } from 'node:util';
import { servePlayground } from './site.mjs';

const USUAL_PORT = 4330;

const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
const { url } = await servePlayground(Number(port ?? USUAL_PORT)).catch((error) => {
  if (error.code === 'EADDRINUSE' && port === undefined) return servePlayground(0);
  throw error;
});
console.log(`The playground is at ${url}`);
