// Asks real Spark about families of expressions, and prints where flinthead differs.
//   node test/spark/hunt.mjs [FAMILY...] [--seed N] [--seeds COUNT] [--only REGEX] [--record]
// Without --seed it starts from a fresh one. --record saves the first seed's answers for `npm test`.
import { spawn } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { table } from '../support/tables.mjs';
import { differences, resultOf, toJson } from './compare.mjs';
import { chanceFrom, orNull } from './edge-values.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: String(Date.now() % 1e9) },
    seeds: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    rows: { type: 'string', default: '32' },
    record: { type: 'boolean' },
  },
});

const python = process.env.SPARK_PYTHON ?? here('../../.venv/bin/python');
const spark = spawn(python, [here('answer.py')], { env: { ...process.env, PYSPARK_PYTHON: python } });
let complaints = '';
spark.stderr.on('data', (text) => (complaints = (complaints + text).slice(-2000)));
const replies = createInterface({ input: spark.stdout })[Symbol.asyncIterator]();

async function askSpark(input, expressions, options, whole) {
  const request = {
    table: Buffer.from(tableToIPC(input)).toString('base64'),
    expressions,
    whole,
    ansi: false,
    timeZone: 'UTC',
    ...options,
  };
  spark.stdin.write(`${JSON.stringify(request)}\n`);
  const { value, done } = await replies.next();
  if (done) throw new Error(`Spark ended. Is test/spark/requirements.txt installed for ${python}?\n${complaints}`);
  return JSON.parse(value).map(({ error, table: encoded, failures }) =>
    error
      ? { error }
      : {
          ...resultOf(tableFromIPC(Buffer.from(encoded, 'base64'))),
          ...(Object.keys(failures).length ? { failures } : {}),
        },
  );
}

/**
 * A family exports `columns`, from `name type` to a generator, and `groups`. A group has
 * `expressions`, and may have `modes` (options to run them under), `approximate` (doubles may
 * differ by one part in 10^13) and `whole` (aggregates, windows and generators).
 */
async function record({ columns, groups }, seed) {
  const chance = chanceFrom(seed);
  const schema = Object.keys(columns).join(', ');
  const rows = Array.from({ length: Number(flags.rows) }, () =>
    Object.values(columns).map((generate) => orNull(generate)(chance)),
  );
  const answers = [];
  for (const { expressions: all, modes = [{}], approximate, whole = false } of groups) {
    const expressions = all.filter((expression) => RegExp(flags.only).test(expression));
    for (const options of modes) {
      const replied = await askSpark(table(schema, rows), expressions, options, whole);
      answers.push(
        ...replied.map((reply, index) => ({ expression: expressions[index], options, approximate, ...reply })),
      );
    }
  }
  return [{ schema, rows }, ...answers];
}

let [passed, failed] = [0, 0];
for (const name of positionals.length
  ? positionals
  : readdirSync(here('families')).map((file) => file.replace('.mjs', ''))) {
  const family = await import(`./families/${name}.mjs`);
  for (let round = 0; round < Number(flags.seeds); round++) {
    const seed = Number(flags.seed) + round;
    const [input, ...answers] = await record(family, seed);
    if (flags.record && round === 0)
      writeFileSync(here(`recordings/${name}.jsonl`), [input, ...answers].map((line) => `${toJson(line)}\n`).join(''));
    for (const answer of answers) {
      const [difference] = await differences(input, answer);
      if (difference) console.log(`${name}, seed ${seed}: ${difference}`);
      if (difference) failed++;
      else passed++;
    }
  }
}
spark.stdin.end();
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
