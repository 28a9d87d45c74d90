import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, tables, valueOf } from '../support/run.mjs';
import { table } from '../support/tables.mjs';

const bytes = fc.uint8Array({ maxLength: 270, size: 'max' }).map((array) => Buffer.from(array).toString('hex'));
const digest = (algorithm) => (buffer) => createHash(algorithm).update(buffer).digest('hex');
const REFERENCES = {
  'sha1(y)': digest('sha1'),
  'sha2(y, 224)': digest('sha224'),
  'sha2(y, 0)': digest('sha256'),
  'sha2(y, 384)': digest('sha384'),
  'sha2(y, 512)': digest('sha512'),
  'string(crc32(y))': (buffer) => String(gzipSync(buffer).subarray(-8).readUInt32LE()),
  'hex(y)': (buffer) => buffer.toString('hex').toUpperCase(),
  'unhex(hex(y))': (buffer) => buffer.toString('hex'),
  'base64(y)': (buffer) => buffer.toString('base64').replace(/.{76}(?!$)/g, '$&\r\n'),
  'unbase64(base64(y))': (buffer) => buffer.toString('hex'),
  "to_binary(base64(y), 'base64')": (buffer) => buffer.toString('hex'),
};

test.each(Object.entries(REFERENCES))('%s agrees with Node', async (expression, reference) => {
  const check = async ({ input, rows }) => {
    expect(await evaluate(input, expression)).toEqual(
      rows.map(([hex]) => (hex === null ? null : reference(Buffer.from(hex, 'hex')))),
    );
  };
  const rows = Array.from({ length: 260 }, (_, size) => ['c3'.repeat(size)]);
  await check({ input: table('y binary', rows), rows });
  await forAll(tables('y binary', nullable(bytes)), check, 4);
});

test.each(['hash', 'xxhash64'])('%s of nested values is that of their parts in order', (name) =>
  forAll(
    tables(
      'i int, s string, d double',
      nullable(fc.integer()),
      nullable(fc.string({ maxLength: 70 })),
      nullable(fc.double()),
    ),
    async ({ input }) => {
      expect(
        await evaluate(
          input,
          `${name}(array(struct(i, s), null, struct(i, s)), struct(array(d), 7), array(struct(1, 'a')))`,
        ),
      ).toEqual(await evaluate(input, `${name}(i, s, i, s, d, 7, 1, 'a')`));
    },
    5,
  ),
);

test('badly ended base64 is an error that shows the text', async () => {
  expect(await failureOf(valueOf("unbase64('YQ=')"))).toMatchObject({
    code: 'CONVERSION_INVALID_INPUT',
    message: expect.stringContaining('YQ='),
  });
});
