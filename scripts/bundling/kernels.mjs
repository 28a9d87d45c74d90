// The compiled kernels, in the forms that the package ships.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const BASE64 = /(?<=WASM_BASE64: string = ')[^']+/;
const source = () => readFileSync('build/kernels.ts', 'utf8');
const wasm = () => Buffer.from(BASE64.exec(source())[0], 'base64');

/** What src/platform/browser-unpack.ts undoes. */
export const packed = (bytes) => gzipSync(bytes, { level: 9 }).toString('base64');

export const packedKernels = {
  name: 'packed-kernels',
  setup(builder) {
    builder.onLoad({ filter: /build[\\/]kernels\.ts$/ }, () => ({
      contents: source().replace(BASE64, packed(wasm())),
      loader: 'ts',
    }));
  },
};

export const kernelsStamp = () => `flinthead-${createHash('sha256').update(wasm()).digest('hex').slice(0, 16)}`;

/** With an empty custom section that bears the stamp as its name. */
export function stampedKernels() {
  const stamp = Buffer.from(kernelsStamp());
  return Buffer.concat([wasm(), Buffer.of(0, stamp.length + 1, stamp.length), stamp]);
}
