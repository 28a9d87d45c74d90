import * as edge from '../edge-values.mjs';

const tenths = (chance) => chance.between(-9999, 9999) / 10;

export const columns = {
  'k string': edge.oneOf('a', 'b', ''),
  'g int': edge.between(0, 2),
  'o int': edge.between(-5, 5),
  'u int': edge.between(0, 1e9),
  'v int': edge.between(0, 1e9),
  'b tinyint': edge.tinyint,
  'l bigint': edge.bigint,
  'f float': edge.float,
  'd double': edge.double,
  'x double': tenths,
  'y double': tenths,
  'z double': edge.oneOf(0, -0, NaN, 1),
  'm decimal(9,2)': edge.decimal(9, 2),
  'n decimal(20,5)': edge.decimal(20, 5),
  'w decimal(38,0)': edge.decimal(38, 0),
  's string': edge.string,
  'q string': edge.oneOf('7', ' -2 ', '1.5'),
  'h binary': edge.binary,
  't boolean': edge.boolean,
  'day date': (chance) => `2024-03-${chance.between(10, 25)}`,
  'a array<int>': edge.listOf(edge.orNull(edge.between(0, 2)), 3),
  'e map<string,int>': edge.mapOf(edge.oneOf('p', 'q', 'r'), edge.orNull(edge.between(0, 9))),
};

const calls = (names, args) => names.split(' ').flatMap((name) => args.map((arg) => `${name}(${arg})`));
const over = (functions, windows) => functions.flatMap((call) => windows.map((window) => `${call} OVER (${window})`));
const NUMBERS = ['b', 'l', 'f', 'x', 'm', 'n', 'w', 'q'];
const UNIQUE = 'PARTITION BY g ORDER BY u, v, x';

const aggregates = [
  ...calls('sum avg', NUMBERS),
  ...calls('try_sum try_avg', ['l', 'w', 'NULL']),
  ...calls('min max', ['d', 'z', 's', 't', 'a', 'struct(k, o)']),
  ...calls('min_by max_by', ['s, o', 'e, z']),
  ...calls('count', ['k, o', 'DISTINCT z', 'DISTINCT a, g', 'NULL', 'e']),
  ...calls('stddev var_pop skewness kurtosis', ['x', 'd', 'm']),
  ...calls('corr covar_pop covar_samp', ['x, y', 'd, o']),
  ...calls('bit_and bit_or bit_xor', ['b', 'l']),
  ...calls('median', ['l', 'd', 'n', 'q']),
  ...calls('mode', ['o, true', 'z, true', 'k, true']),
  ...calls('listagg', ['s', "o, ', '", "h, X'00'", 'k, NULL']),
  ...calls('percentile', ['x, 0.33', 'm, array(0, 0.5, 1)', 'x, 2', 'x, NULL', 'x, array()', 'x, y']),
  ...calls('sum bit_or bool_or count_if', ['t', 'day', 'q']),
  'avg(DISTINCT o)',
  'sort_array(collect_list(DISTINCT z))',
  'count(DISTINCT 1)',
  'sum(DISTINCT m) FILTER (WHERE t)',
  'max(s) FILTER (WHERE false)',
  'collect_list(a) FILTER (WHERE false)',
  'sort_array(collect_list(DISTINCT g))',
  'collect_list(o) RESPECT NULLS',
  'sort_array(collect_set(z))',
  'size(collect_set(o) RESPECT NULLS)',
  'last(o) IGNORE NULLS',
  'first(s) FILTER (WHERE o > 2)',
  'any_value(e, true)',
  'mode() WITHIN GROUP (ORDER BY o DESC)',
  "listagg(k, '|') WITHIN GROUP (ORDER BY u DESC, v)",
  "listagg(DISTINCT k, '|') WITHIN GROUP (ORDER BY k DESC)",
  'percentile_cont(0.3) WITHIN GROUP (ORDER BY x DESC)',
  'percentile_disc(0.3) WITHIN GROUP (ORDER BY x DESC)',
  'percentile_disc(0.5) WITHIN GROUP (ORDER BY m)',
  'var_pop(1e200) FILTER (WHERE t)',
  'corr(x, 1)',
  'max(e)',
  'o + sum(o)',
  'sum(sum(o))',
  'sum(o) IGNORE NULLS',
  'abs(DISTINCT o)',
];

const windows = [
  ...over(
    ['rank()', 'dense_rank()', 'percent_rank()', 'cume_dist()'],
    ['PARTITION BY z ORDER BY o DESC NULLS FIRST', 'ORDER BY k, a'],
  ),
  ...over(
    [
      ...calls('ntile', ['4', '50', '0']),
      ...calls('lag lead', ['s', 'o, 0', 'o, -2, g', "m, 2, '1.5'", 'a, 1, NULL', 'o, g']),
      'lag(o, 2, -9) IGNORE NULLS',
      'lead(o, 1, g) IGNORE NULLS',
      'lag(o, 0, 77) IGNORE NULLS',
      'nth_value(o, 3) IGNORE NULLS',
      'collect_list(k)',
      "listagg(k, '-')",
      'percentile(x, 0.4)',
      'sum(x) FILTER (WHERE t)',
      'count(DISTINCT o)',
    ],
    [UNIQUE],
  ),
  ...over(
    ['sum(x)', 'avg(m)', 'sum(n)', 'max(s)', 'min_by(s, o)', 'stddev(x)', 'corr(x, y)', 'bit_xor(b)', 'last(o, true)'],
    [
      `${UNIQUE} ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING`,
      'ORDER BY u, v, x ROWS BETWEEN 9 PRECEDING AND 5 FOLLOWING',
      'ORDER BY u, v, x ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING',
    ],
  ),
  ...over(['median(x)', 'var_samp(x)', 'avg(n)', 'bool_and(t)'], ['PARTITION BY k, g']),
  ...over(
    ['sum(o)'],
    [
      'ORDER BY o DESC RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING',
      'PARTITION BY k ORDER BY o NULLS LAST RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING',
      'ORDER BY o RANGE BETWEEN UNBOUNDED PRECEDING AND 1.5 PRECEDING',
      'ORDER BY o RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING',
      'ORDER BY d RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING',
      'ORDER BY m DESC RANGE 100.5 PRECEDING',
      'ORDER BY b RANGE BETWEEN 20 PRECEDING AND 20 FOLLOWING',
      'ORDER BY day RANGE 3 PRECEDING',
      'ORDER BY day RANGE BETWEEN INTERVAL 2 DAYS PRECEDING AND CURRENT ROW',
      'ORDER BY CAST(day AS timestamp) DESC RANGE BETWEEN INTERVAL 36 HOURS PRECEDING AND INTERVAL 24 HOURS FOLLOWING',
      'ORDER BY s RANGE 1 PRECEDING',
      'ORDER BY o, g RANGE 1 PRECEDING',
      'ORDER BY u, v, x ROWS BETWEEN 1 FOLLOWING AND CURRENT ROW',
      'ORDER BY u ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING',
      'ORDER BY u ROWS BETWEEN UNBOUNDED FOLLOWING AND CURRENT ROW',
      'ORDER BY u ROWS g PRECEDING',
      'RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW',
      'ORDER BY e',
    ],
  ),
  'rank() OVER (ORDER BY o ROWS 1 PRECEDING)',
  'lag(o) OVER (ORDER BY o ROWS 1 PRECEDING)',
  'abs(o) OVER (ORDER BY o)',
  'rank()',
];

export const groups = [
  {
    whole: true,
    expressions: [
      ...aggregates,
      ...windows,
      ...calls('explode posexplode_outer', ['a', 'e', 's']),
      ...calls('stack', ['2, o, g, u', '3, k', '1, a, e', '2, NULL, s, o, NULL', '0, o', 'g, o']),
    ],
  },
  {
    whole: true,
    modes: [{ ansi: true }],
    expressions: [
      ...calls('sum avg try_sum', ['l', 'w', 's']),
      'corr(x, 1)',
      'sum(l) OVER (PARTITION BY g)',
      'sum(1 DIV o) FILTER (WHERE o != 0)',
    ],
  },
];
