// Values of each type, with few enough distinct ones that keys repeat.
import fc from 'fast-check';
import { nullable } from './run.mjs';

const text = fc.oneof(
  fc.constantFrom(
    '',
    'a',
    'a\0',
    'a\x01',
    'b',
    'é',
    'x'.repeat(13),
    'x'.repeat(14),
    'x'.repeat(15),
    `${'x'.repeat(40)}1`,
    `${'x'.repeat(40)}2`,
  ),
  fc.string({ unit: fc.constantFrom('a', '\0', '😀'), maxLength: 2 }),
);
const int = fc.constantFrom(0, 1, -1, 256, 65_536, 2 ** 31 - 1, -(2 ** 31));

export const VALUES = Object.fromEntries(
  Object.entries({
    boolean: fc.boolean(),
    tinyint: fc.integer({ min: -3, max: 3 }),
    smallint: fc.constantFrom(0, -1, 255, 256, -32_768),
    int,
    bigint: fc.constantFrom(0n, -1n, 2n ** 32n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 63n)),
    float: fc.constantFrom(0, -0, NaN, 1.5, -1.5, Infinity),
    double: fc.constantFrom(0, -0, NaN, 0.1, -0.1, Infinity, -Infinity),
    'decimal(38,2)': fc.constantFrom(
      '0.00',
      '0.01',
      '-0.01',
      '184467440737095516.16',
      '184467440737095516.17',
      '-184467440737095516.16',
    ),
    string: text,
    binary: fc.constantFrom('', '00', '0000', '01', 'ff'),
    date: fc.constantFrom('1969-12-31', '1970-01-01', '2024-02-29'),
    timestamp: fc.constantFrom('1969-12-31 23:59:59.999999', '2024-01-01 00:00:00', '2024-01-01 00:00:00.000001'),
    'array<string>': fc.array(nullable(text), { maxLength: 2 }),
    'array<array<int>>': fc.array(nullable(fc.array(nullable(fc.nat(1)), { maxLength: 2 })), { maxLength: 2 }),
    'struct<x:int,y:string>': fc.record({ x: nullable(fc.nat(1)), y: nullable(text) }, { noNullPrototype: true }),
  }).map(([type, arbitrary]) => [type, nullable(arbitrary)]),
);

const sign = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** Spark's order, with null first. */
export function order(a, b, type) {
  if (a === null || b === null) return (a !== null) - (b !== null);
  if (type.startsWith('array')) {
    const differing = a
      .slice(0, b.length)
      .map((item, index) => order(item, b[index], type.slice(6, -1)))
      .find(Boolean);
    return differing ?? sign(a.length, b.length);
  }
  if (type.startsWith('struct')) return order(a.x, b.x, 'int') || order(a.y, b.y, 'string');
  if (type.startsWith('decimal')) return sign(BigInt(a.replace('.', '')), BigInt(b.replace('.', '')));
  if (type === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return Number.isNaN(a) || Number.isNaN(b) ? Number.isNaN(a) - Number.isNaN(b) : sign(a, b);
}
