import fc from 'fast-check';
import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, tables, valueOf } from '../support/run.mjs';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';
import { awkwardText, jsonValue } from './support.mjs';

const documents = fc
  .tuple(jsonValue, fc.constantFrom('', ' ', '\t'))
  .map(([value, space]) => JSON.stringify(value, null, space));
const texts = (...values) =>
  table(
    'j string',
    values.map((value) => [value]),
  );

test('get_json_object, json_object_keys and json_array_length agree with JSON.parse', () =>
  forAll(
    tables('j string', nullable(documents)),
    async ({ input, rows }) => {
      const values = rows.map(([text]) => JSON.parse(text));
      const found = await evaluate(input, "get_json_object(j, '$.a')");
      const wanted = values.map((value) => value?.a ?? null);
      expect(found.map((text, row) => (typeof wanted[row] === 'string' ? text : JSON.parse(text)))).toEqual(wanted);
      expect(await evaluate(input, 'json_array_length(j)')).toEqual(
        values.map((value) => (Array.isArray(value) ? value.length : null)),
      );
      expect(await evaluate(input, 'json_object_keys(j)')).toEqual(
        values.map((value) => (value?.constructor === Object ? Object.keys(value) : null)),
      );
    },
    20,
  ));

test('a document is valid just where JSON.parse says so, whatever the next row holds', () => {
  const damaged = fc
    .tuple(
      jsonValue,
      fc.nat(),
      fc.constantFrom('', ',', '"', '\\', '0', '.', 'e', '-', ':', ' ', '\n', '{'),
      fc.boolean(),
    )
    .map(([value, place, inserted, keepsRest]) => {
      const characters = Array.from(JSON.stringify([value]));
      const cut = 1 + (place % (characters.length - 1));
      return [...characters.slice(0, cut), inserted, ...(keepsRest ? characters.slice(cut + 1) : [])].join('');
    });
  const parses = (text) => {
    try {
      return Array.isArray(JSON.parse(text));
    } catch {
      return false;
    }
  };
  // What follows the first value is not read.
  const startsValid = (text) => Array.from(text.matchAll(/]/g)).some(({ index }) => parses(text.slice(0, index + 1)));
  return forAll(tables('j string', damaged), async ({ input, rows }) => {
    expect(await evaluate(input, "from_json(j, 'array<string>') IS NOT NULL")).toEqual(
      rows.map(([text]) => startsValid(text)),
    );
  });
});

test('to_json agrees with JSON.stringify, and from_json undoes it', () => {
  const items = fc.array(
    nullable(fc.record({ n: nullable(fc.integer()), s: nullable(awkwardText) }, { noNullPrototype: true })),
    { maxLength: 3 },
  );
  const type = 'array<struct<n:int,s:string>>';
  return forAll(
    tables(`a ${type}`, nullable(items)),
    async ({ input, rows }) => {
      const written = await evaluate(input, "to_json(a, map('ignoreNullFields', 'false'))");
      expect(written).toEqual(rows.map(([value]) => value && JSON.stringify(value)));
      expect(await evaluate(input, `from_json(to_json(a), '${type}')`)).toEqual(rows.flat());
    },
    20,
  );
});

test('doubles that need exact arithmetic are read exactly', async () => {
  const numbers = [
    '9007199254740993.0',
    '2.4703282292062328e-324',
    '1.7976931348623157e308',
    '1.00000000000000011102230246251565404236316680908203126',
  ];
  expect(await valueOf(`from_json('[${numbers}]', 'array<double>')`)).toEqual(numbers.map(Number));
});

test('nesting past 1000 levels is malformed, as in Jackson', async () => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  expect(await evaluate(texts(nested(1000), nested(1001), nested(200_000)), "get_json_object(j, '$')")).toEqual([
    nested(1000),
    null,
    null,
  ]);
});

test.each([
  ["from_json('{\"a\": \"x\"}', 'a int', map('mode', 'FAILFAST'))", 'MALFORMED_RECORD_IN_PARSING', '{"a": "x"}'],
  ["from_json('{}', 'a int', map('mode', 'DROPMALFORMED'))", 'PARSE_MODE_UNSUPPORTED', 'PERMISSIVE'],
  ["from_json('{}', 'a int', map('locale', 'de-DE'))", 'UNSUPPORTED_FEATURE', 'locale'],
  ["from_json('{\"a\": 200}', 'a tinyint')", 'UNSUPPORTED_FEATURE', '200'],
  ["from_json('[1700000000000000]', 'array<timestamp>')", 'UNSUPPORTED_FEATURE', '1700000000000000'],
  ["from_json('{}', 'map<int,int>')", 'DATATYPE_MISMATCH', 'keys'],
  ["to_json(array(1), map('pretty', 'yes'))", 'INVALID_OPTIONS', 'pretty'],
  ["schema_of_json('{')", 'MALFORMED_RECORD_IN_PARSING', '{'],
])('%s is refused', async (expression, code, mention) => {
  expect(await failureOf(valueOf(expression))).toMatchObject({ code, message: expect.stringContaining(mention) });
});

test('ConvertJSONStringToStruct infers from every row, and reports what is not JSON', async () => {
  const input = texts(...Array(9000).fill('{"b": 1}'), '{"b": 1.5, "a": ["x"]}', '{oops');
  let report;
  const result = await transform(input, [{ type: 'ConvertJSONStringToStruct', columnName: 'j' }], {
    onReport: (given) => (report = given),
  });
  expect(schemaOf(result)).toBe('j struct<a:array<string>,b:double>');
  expect(rowsOf(result.slice(8999)).flat()).toEqual([
    { a: null, b: 1 },
    { a: ['x'], b: 1.5 },
    { a: null, b: null },
  ]);
  expect(JSON.stringify(report.warnings)).toContain('{oops');
});

test('ConvertJSONStringToStruct takes arrays of objects beside lone objects', async () => {
  const result = await transform(texts('[{"a": 1}]', '{"b": true}'), [
    { type: 'ConvertJSONStringToStruct', columnName: 'j' },
  ]);
  expect(rowsOf(result).flat()).toEqual([[{ a: 1n, b: null }], [{ a: null, b: true }]]);
});
