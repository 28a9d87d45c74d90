// Any text gives a result or an error with its place.
import fc from 'fast-check';
import { FlintheadError, parsePipeline, transform } from 'flinthead';
import { expect, test } from 'vitest';
import { forAll, selecting } from '../support/run.mjs';
import { table } from '../support/tables.mjs';

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);

/** Valid texts with a few pieces put in or cut out, and pieces in any order. */
function textsLike(samples, pieces) {
  const piece = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...pieces) },
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), piece), { maxLength: 3 });
  const edit = (text, [place, cut, added]) =>
    text.slice(0, place % (text.length + 1)) + added + text.slice((place % (text.length + 1)) + cut);
  return fc.oneof(
    fc.tuple(fc.constantFrom(...samples), edits).map(([sample, changes]) => changes.reduce(edit, sample)),
    fc.array(piece, { maxLength: 14 }).map((parts) => parts.join('')),
  );
}

const FILES = [
  '[{"type": "RenameColumns", "renameColumnMapper": {"a": "b\\n", "1": 2.0}}, "FlattenSchema"]',
  'a { b = [x], c = ${a.b} [y] }\na.b += """z"""\nsteps = [{ type = DropColumns, column-names = ${a.c} }] # note',
  'data { data-request { url = "u", headers.a = ${?b} }, data-response { body.type = JSON, transformations = [] } }',
  'a: &a {type: Limit}\nsteps:\n  - <<: *a\n    count: 1\n  - type: ApplyFilter\n    expression: >\n      a\n',
];
const FILE_PIECES = [
  ...'{}[]=:,."\\#\n -&*?!|>ab1',
  '',
  '"""',
  '${a}',
  '${?b}',
  '${a.b}',
  '+=',
  '//',
  'a=',
  'b:',
  'null',
  'steps',
  'type',
  '<<: ',
  '- ',
];

test.each(['json', 'yaml', 'hocon'])('as %s', (format) =>
  forAll(
    textsLike(FILES, FILE_PIECES),
    (text) =>
      parsePipeline(text, { format })
        .then(
          ({ steps }) => expect(steps).toBeInstanceOf(Array),
          (error) => {
            expect(error).toBeInstanceOf(FlintheadError);
            expect(error.place).toMatch(/^pipeline:[1-9]\d*:[1-9]\d*$/);
          },
        )
        .then(() => true),
    RUNS,
  ),
);

test('as HOCON whose keys name each other in any way', () => {
  const path = fc.constantFrom('a', 'b', 'a.a', 'a.b', 'b.a');
  const { fields } = fc.letrec((tie) => ({
    part: fc.oneof(
      { maxDepth: 3 },
      fc.constant('1'),
      path.map((name) => `\${${name}}`),
      path.map((name) => `\${?${name}}`),
      tie('value').map((item) => `[${item}]`),
      tie('fields').map((inner) => `{${inner}}`),
    ),
    value: fc.array(tie('part'), { minLength: 1, maxLength: 2 }).map((parts) => parts.join(' ')),
    fields: fc
      .array(fc.tuple(path, fc.constantFrom('=', '=', '+='), tie('value')), { maxLength: 4 })
      .map((all) => all.map((field) => field.join(' ')).join('\n')),
  }));
  return forAll(
    fields,
    async (text) => {
      const outcome = await parsePipeline(`steps = []\n${text}`, { format: 'hocon' }).then(
        () => 'read',
        (error) => error.place,
      );
      expect(outcome).toMatch(/^read$|^pipeline:\d+:\d+$/);
    },
    RUNS / 2,
  );
});

test('JSON is read alike as JSON, YAML and HOCON', () =>
  forAll(
    fc.dictionary(
      fc.string({ unit: 'grapheme' }),
      fc.oneof(fc.string({ unit: 'grapheme' }), fc.integer(), fc.boolean()),
    ),
    async (valueMap) => {
      const steps = [{ type: 'ReplaceNullsWithDefaultValue', valueMap }];
      for (const format of ['json', 'yaml', 'hocon'])
        expect((await parsePipeline(JSON.stringify(steps, null, 1), { format })).steps).toEqual(steps);
    },
  ));

const EXPRESSIONS = [
  "CASE WHEN a BETWEEN 1 AND 2.5e1 THEN s || 'x\\n' ELSE cast(a AS decimal(9,2))::string END AS `b c`",
  "a NOT IN (1, -2L) OR s LIKE 'a%' ESCAPE '!' /* note */ AND p.x IS NOT DISTINCT FROM l[0]",
  "transform(l, (x, i) -> x + i)[1] > extract(day FROM DATE '2024-03-05' + INTERVAL 1 DAY)",
  'sum(a) OVER (PARTITION BY s ORDER BY a DESC ROWS BETWEEN 1 PRECEDING AND CURRENT ROW)',
];
const SQL_PIECES = [
  ...'()[],.*+-/<>=!\'"`\\ aslp1',
  '',
  '->',
  '::',
  '--',
  '/*',
  '1e',
  "X'",
  ...'CASE WHEN END AS IN IS NOT NULL AND INTERVAL CAST( array< struct( OVER'.split(' ').map((word) => ` ${word} `),
];

test('as SQL', () => {
  const input = table('a int, s string, l array<int>, p struct<x:int>', []);
  return forAll(
    textsLike(EXPRESSIONS, SQL_PIECES),
    async (text) => {
      const outcome = await transform(input, [selecting(text)]).then(
        () => 'planned',
        (error) => error.message,
      );
      expect(outcome).toMatch(/^planned$|\nAt (line \d+, )?position \d+:\n/);
    },
    2 * RUNS,
  );
});
