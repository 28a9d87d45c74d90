// V8 builds a vector constant from two scalars wherever it is used, even inside a loop: four
// instructions, where a load takes one. So the constants move to a table in memory.
const CONSTANT = /\(v128\.const i32x4 ([^)]*)\)/g;
/** These two take one instruction as they are. */
const CHEAP = /^(?:(?:0x0+ ?){4}|(?:0xf+ ?){4})$/;

/** The module with its vector constants in a table that ends at `end`. */
export async function poolConstants(wasm, end, { names }) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const addresses = new Map();
  const addressOf = (words) => addresses.get(words) ?? addresses.set(words, end - 16 * (addresses.size + 1)).get(words);
  const original = binaryen.readBinary(wasm);
  const text = original
    .emitText()
    .replace(CONSTANT, (constant, words) =>
      CHEAP.test(words) ? constant : `(v128.load (i32.const ${addressOf(words)}))`,
    );

  const bytes = new Uint8Array(
    Uint32Array.from([...addresses.keys()].reverse().flatMap((words) => words.split(' ').map(Number))).buffer,
  );
  const escaped = Array.from(bytes, (byte) => `\\${byte.toString(16).padStart(2, '0')}`).join('');
  const module = binaryen.parseText(text.replace(/\)\s*$/, `(data (i32.const ${end - bytes.length}) "${escaped}"))`));
  module.setFeatures(binaryen.Features.All);
  if (!module.validate()) throw new Error('Pooling the constants broke the module.');
  binaryen.setDebugInfo(names);
  return module.emitBinary();
}
