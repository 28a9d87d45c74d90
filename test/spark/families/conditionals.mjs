import * as edge from '../edge-values.mjs';
import { calls, lines } from '../nested-columns.mjs';

export const columns = {
  'b tinyint': edge.between(-1, 2),
  'i int': edge.oneOf(0, 1, 2, 16_777_217),
  'l bigint': edge.oneOf(0n, 1n, edge.bigint),
  'f float': edge.oneOf(0, -0, 1, NaN, 2 ** 24, 1.5),
  'd double': edge.oneOf(0, -0, 1, NaN, 1.5, -Infinity),
  'm decimal(12,3)': edge.oneOf('0.000', '1.000', '1.500', '2.000'),
  'n decimal(38,20)': edge.decimal(38, 20),
  'w decimal(38,0)': edge.oneOf('1', edge.decimal(38, 0)),
  's string': edge.oneOf('1', '0', ' 2', '1', '0', '1.5', 'true', '2024-02-29'),
  't boolean': edge.boolean,
  'u boolean': edge.boolean,
  'y binary': edge.oneOf('31', '', '30'),
  'e date': edge.oneOf('2024-02-29', '1970-01-01'),
  'ts timestamp': edge.oneOf('2024-02-29 00:00:00', '1970-01-01 00:00:01'),
};

const pairs = [
  'b, l',
  'i, f',
  'l, d',
  'm, i',
  'm, f',
  'n, w',
  's, i',
  's, m',
  's, t',
  's, e',
  's, y',
  't, i',
  'e, ts',
  'ts, l',
  'NULL, m',
];

export const groups = [
  {
    modes: [{}, { ansi: true }],
    expressions: [
      ...calls('coalesce greatest nullif', pairs),
      ...pairs.flatMap((pair) => [
        pair.replace(',', ' <'),
        pair.replace(',', ' <=>'),
        `${pair.replace(', ', ' IN (')})`,
      ]),
      ...lines(`
        t AND u ; t OR u ; NOT t ; t AND NULL ; t AND s ; NOT i ; t IS TRUE ; t IS NOT FALSE ; t IS UNKNOWN ; i IS TRUE ; t = 1 ; t = m ; t = 2.0 ; i IS DISTINCT FROM b ; NULL = NULL
        if(t, i, s) ; if(i, 1, 2) ; if(NULL, 1, 2) ; if(s, 1, 2) ; if(b = 0, 0, i div b) ; CASE b WHEN 1 THEN m WHEN '2' THEN l END ; CASE WHEN t THEN e WHEN u THEN i ELSE s END ; CASE WHEN NULL THEN 1 END
        coalesce(i, 1 div b) ; coalesce(i, e, s) ; coalesce(NULL) ; nvl2(s, i, d) ; nanvl(f, d) ; nanvl(f, i) ; nanvl(f, NULL) ; nanvl(NULL, f) ; nanvl(m, s) ; isnan(s) ; isnan(NULL) ; nullifzero(d) ; nullifzero(s) ; zeroifnull(m) ; zeroifnull(s) ; least(f, d, NULL)
        i IN (1, NULL) ; d IN (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, double('NaN')) ; s IN (1, 2.5) ; NULL IN (1) ; b IN (0, 1 div b) ; i BETWEEN s AND m ; assert_true(t) ; equal_null(f, d)
      `),
    ],
  },
];
