// What importing flinthead and a first small call add to importing apache-arrow.
import { execFileSync } from 'node:child_process';
import { whole } from '../report.mjs';
import { median } from '../timing.mjs';

const SCRIPT = `
  const { tableFromArrays } = await import('apache-arrow');
  const input = tableFromArrays({ n: Int32Array.from({ length: 100 }, (_, row) => row) });
  const start = performance.now();
  const { transform } = await import('flinthead');
  const imported = performance.now();
  await transform(input, [{ type: 'CastColumns', columnDataTypeMapper: { n: 'string' } }, { type: 'FilterRecords', filterCondition: "n <> '7'" }]);
  console.log(JSON.stringify([imported - start, performance.now() - imported]));`;

export function run() {
  const runs = Array.from({ length: 15 }, () =>
    JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', SCRIPT], { cwd: new URL('../..', import.meta.url) }),
    ),
  );
  const [importing, calling, both] = [([ms]) => ms, ([, ms]) => ms, ([a, b]) => a + b].map((part) =>
    whole(median(runs.map(part))),
  );
  return `Importing flinthead takes ${importing} ms after apache-arrow, and a first \`transform\` of 100 rows ${calling} ms: ${both} ms together (medians of 15 new processes).`;
}
