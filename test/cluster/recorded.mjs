// Spark's recorded answers, as material for testing the printer.
import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../spark/recordings/', import.meta.url);

export function recordings() {
  return readdirSync(FOLDER).map((name) => {
    const [input, ...answers] = readFileSync(new URL(name, FOLDER), 'utf8').trim().split('\n').map(JSON.parse);
    return { name, ...input, answers };
  });
}

/** Enough of the answers to hold each function, keyword and operator once; with ALL_RECORDED=1, all. */
export function chosen(answers) {
  if (process.env.ALL_RECORDED) return answers;
  const seen = new Set();
  return answers.filter(({ expression }) => {
    const { size } = seen;
    for (const word of expression.replace(/'(?:\\.|[^'])*'/g, '').match(/[a-z_]\w{2,}|[^\w\s(),]+/gi) ?? [])
      seen.add(word);
    return seen.size > size;
  });
}

const CHANGES_SHAPE = /explode|inline|stack|json_tuple|\bAS\s+[\w(), ]+$(?<!\))|\.\*/i;
const NEEDS_ONE_PARTITION = /rand|uuid|uniform|shuffle|monotonic|partition_id|\bOVER\b/i;
const LONGEST_LIST = 100;

/** Select lists of expressions that neither fail nor vary, each with the options that it was recorded under. */
export function selectLists({ name, schema, rows, answers }) {
  const plain = answers.filter(
    ({ expression, options, type, values, failures = {}, approximate }) =>
      values?.length === rows.length &&
      !type.includes(', ') &&
      !approximate &&
      // Spark lifts a cast that two calls share out of their protection.
      !(options.ansi && /try_/.test(expression)) &&
      Object.keys(failures).length === 0 &&
      !CHANGES_SHAPE.test(expression) &&
      !NEEDS_ONE_PARTITION.test(expression),
  );
  const lists = [];
  for (const { expression, options } of chosen(plain)) {
    const title = `${name} ${JSON.stringify(options)}`;
    if (!lists.some((list) => list.title === title && list.items.length < LONGEST_LIST))
      lists.push({ title, schema, rows, options, items: [] });
    const { items } = lists.findLast((list) => list.title === title);
    items.push(`${expression} AS result${items.length}`);
  }
  return lists;
}
