// Compiles assembly/ into build/kernels.ts: the WebAssembly as text, and the kernels' types.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { poolConstants } from './pool-constants.mjs';

const OUTPUT = 'build/kernels.ts';
const PAGE_TABLE_ADDRESS = 0x80000;

/** How each AssemblyScript type crosses to TypeScript: its letter in a signature, and its type there. */
const CROSSINGS = {
  Column: ['c', 'Column'],
  'Column | null': ['c', 'Column | null'],
  Columns: ['l', 'readonly Column[]'],
  bool: ['b', 'boolean'],
  usize: ['u', 'number'],
  u32: ['u', 'number'],
  i64: ['n', 'bigint'],
  u64: ['n', 'bigint'],
  void: ['n', 'void'],
};
const crossing = (type) => CROSSINGS[type] ?? ['n', 'number'];

/** Honours `@inline` in a function's doc comment: as a decorator it is not TypeScript, and the linter could not read it. */
function inlineTaggedFunctions(compiler, source) {
  const tagged = new Set(
    Array.from(source.text.matchAll(/@inline\s*\*\/\s*(?:export )?function (\w+)/g), (match) => match[1]),
  );
  for (const statement of source.statements) {
    if (statement.kind !== compiler.NodeKind.FunctionDeclaration || !tagged.has(statement.name.text)) continue;
    const name = compiler.Node.createIdentifierExpression('inline', statement.range);
    statement.decorators = [compiler.Node.createDecorator(name, null, statement.range)];
  }
}

function exportedKernels(compiler, program) {
  const found = new Map();
  const visit = (file) => {
    for (const [name, element] of file.exports ?? []) {
      if (element.kind !== compiler.ElementKind.FunctionPrototype) continue;
      if (found.has(name)) throw new Error(`Two kernels are called ${name}.`);
      const { parameters, returnType } = element.declaration.signature;
      const typeOf = (node) => node.range.toString();
      found.set(name, {
        name,
        parameters: parameters.map((parameter) => [parameter.name.text, crossing(typeOf(parameter.type))]),
        result: crossing(typeOf(returnType)),
      });
    }
    file.exportsStar?.forEach(visit);
  };
  visit(program.filesByName.get('assembly/index'));
  return [...found.values()];
}

async function compile(names) {
  const { default: asc } = await import('assemblyscript/asc');
  const compiler = await import('assemblyscript');
  let kernels, wasm;
  const { error } = await asc.main(['--outFile', 'kernels.wasm', ...(names ? ['--debug'] : [])], {
    stderr: process.stderr,
    writeFile: (name, contents) => {
      if (name.endsWith('.wasm')) wasm = contents;
    },
    transforms: [
      {
        afterParse: (parser) =>
          parser.sources
            .filter((source) => !source.isLibrary)
            .forEach((source) => inlineTaggedFunctions(compiler, source)),
        afterInitialize: (program) => {
          kernels = exportedKernels(compiler, program);
        },
      },
    ],
  });
  if (error) throw error;
  if (wasm.length > PAGE_TABLE_ADDRESS)
    throw new Error('Static data could reach the page table of src/memory/pages.ts.');
  return { kernels, wasm: await poolConstants(wasm, PAGE_TABLE_ADDRESS, { names }) };
}

function render({ kernels, wasm }, stamp) {
  const method = ({ name, parameters, result }) =>
    `  ${name}(${parameters.map(([key, [, type]]) => `${key}: ${type}`).join(', ')}): ${result[1]};`;
  const signature = ({ name, parameters, result }) => [
    name,
    result[0] + parameters.map(([, [letter]]) => letter).join(''),
  ];
  return [
    `// Generated from assembly/ (${stamp}).`,
    `export interface Kernels<Column> {\n${kernels.map(method).join('\n')}\n}`,
    `export const SIGNATURES: Record<string, string> = ${JSON.stringify(Object.fromEntries(kernels.map(signature)))};`,
    `export const WASM_BASE64: string = '${Buffer.from(wasm).toString('base64')}';\n`,
  ].join('\n');
}

/** Does nothing if no source has changed. `names` keeps function names, for profilers. */
export async function buildKernels({ names }) {
  const sources = readdirSync('assembly', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const hash = createHash('sha256').update(String(names));
  for (const file of [
    'asconfig.json',
    'scripts/build-kernels.mjs',
    'scripts/pool-constants.mjs',
    ...sources.sort().map((file) => `assembly/${file}`),
  ])
    hash.update(readFileSync(file));
  const stamp = hash.digest('hex');
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').includes(stamp)) return;
  const compiled = await compile(names);
  mkdirSync('build', { recursive: true });
  writeFileSync(OUTPUT, render(compiled, stamp));
}
