// Fails if the folders of src/ import each other in a circle. Lazy imports and imports of types count too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const { imports: conditional } = JSON.parse(readFileSync('package.json', 'utf8'));

function importsOf(file) {
  const specifiers = Array.from(
    readFileSync(file, 'utf8').matchAll(/(?:from |import\(|import )'([.#][^']+)'/g),
    ([, specifier]) => specifier,
  );
  return specifiers.flatMap((name) =>
    conditional[name] ? Object.values(conditional[name]).map((path) => join(path)) : join(dirname(file), name),
  );
}

/** For each folder, the others that it imports, each with one import that shows it. */
const edges = new Map();
for (const name of readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const file = join('src', name);
  const targets = edges.get(dirname(file)) ?? new Map();
  edges.set(dirname(file), targets);
  for (const target of importsOf(file))
    if (dirname(target) !== dirname(file)) targets.set(dirname(target), `${file} imports ${target}`);
}

const visited = new Set();
function visit(folder, path) {
  if (path.includes(folder)) {
    const circle = [...path.slice(path.indexOf(folder)), folder];
    const reasons = circle.slice(1).map((next, index) => edges.get(circle[index]).get(next));
    console.error(`These imports make a circle:\n  ${reasons.join('\n  ')}`);
    process.exitCode = 1;
  } else if (!visited.has(folder)) {
    visited.add(folder);
    for (const next of edges.get(folder)?.keys() ?? []) visit(next, [...path, folder]);
  }
}
for (const folder of edges.keys()) visit(folder, []);
