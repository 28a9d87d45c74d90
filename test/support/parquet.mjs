// The files of test/fixtures/parquet/make_encodings.py, and their rows.
import { readFileSync } from 'node:fs';

export const ENCODINGS = ['plain', 'dictionary', 'delta', 'split'];
export const encodedPath = (encoding) => `test/fixtures/parquet/${encoding}-encoded.parquet`;
export const encodedBytes = (encoding) => new Uint8Array(readFileSync(encodedPath(encoding)));

export const ENCODED_ROWS = Array.from({ length: 200 }, (_, n) => {
  const unless = (gap, value) => (n % gap === 3 ? null : value);
  return {
    id: BigInt(2 * n),
    square: unless(7, n * n - 1000),
    real: unless(11, n === 150 ? NaN : n / 4),
    text: unless(5, `é${n % 60}`),
    money: unless(13, ((n - 100) / 4).toFixed(2)),
    flag: unless(4, n % 3 === 0),
    list: unless(
      9,
      Array.from({ length: n % 4 }, (_, x) => ({ x: x || null })),
    ),
  };
});
