import * as edge from '../edge-values.mjs';

const near = (most, places) => (chance) => chance.between(-most * 10 ** places, most * 10 ** places) / 10 ** places;

export const columns = {
  'b tinyint': edge.tinyint,
  'i int': edge.int,
  'j int': edge.between(-3, 23),
  'l bigint': edge.bigint,
  'f float': edge.float,
  'd double': edge.double,
  'x double': edge.oneOf(near(1, 9), near(3, 3), near(30, 2), near(800, 1)),
  'y double': edge.oneOf(near(4, 0), near(4, 1), near(50, 5), 1e10, -1e10),
  'm decimal(12,3)': edge.decimal(12, 3),
  'n decimal(34,20)': edge.decimal(34, 20),
  'w decimal(38,0)': edge.decimal(38, 0),
  's string': edge.oneOf('7', ' -2 ', '1.5', '1e3', 'x', ''),
};

const each = (names, ...argumentLists) =>
  names.split(' ').flatMap((name) => argumentLists.map((args) => `${name}(${args})`));

export const groups = [
  {
    expressions: [
      ...each('abs sign ceil floor', 'b', 'l', 'f', 'd', 'm', 'n', 's', 'null'),
      ...each(
        'round bround',
        'b, -1',
        'i, -2',
        'l, -19',
        'l, -20',
        'f, 2',
        'f, -1',
        'd',
        'd, 1',
        'd, -300',
        'd, 30',
        'x, 2',
        'm, 2',
        'm, 5',
        'm, -10',
        'n, 1',
        'n, -3',
        's, 1',
        'm, null',
      ),
      ...each('ceil floor', 'i, -1', 'f, 1', 'x, 1', 'm, 2', 'm, -12', 'n, 0', 's, 0', 'm, j'),
      ...each('sqrt rint degrees radians exp expm1 ln log log2 log10 asin acos atan sinh cosh tanh', 'x', 'd'),
      ...each('pow log atan2', 'x, y', 'd, y', 'y, d', 'abs(x), y', '1 + x / 1e9, y'),
      ...each('width_bucket', 'x, -10, 10, j', 'd, y, x, 7', 'x, 0, d, l'),
      ...['b & b', 'b | i', 'i ^ l', 'i & null', 'm & i', '~b', '~l', 'factorial(j)', 'uniform(j, 1, 1)', 'e() * pi()'],
      ...each('shiftleft shiftright shiftrightunsigned', 'b, j', 'i, i', 'l, i'),
      ...each('bit_count', 'b', 'i', 'l', 'i > 0', 'd'),
      ...each('bit_get', 'l, abs(j)', 'b, 7', 'b, 8'),
      ...each(
        'hash xxhash64',
        'b, i, l',
        'f, d',
        'm',
        'n, w',
        's, null, i > 0',
        'array(i, j), struct(s, array(struct(w, d)))',
        'map(1, 2)',
      ),
    ],
  },
  {
    // The recorder cannot ask about these row by row, so nothing that fails may stand beside them.
    expressions: [
      ...each('rand randn uuid', '7', '-12345678901'),
      ...each('rand randn', 'null'),
      ...each('uniform', '-5, 20, 1', '1Y, 9L, 2', '0, 1.50, 3', '1.25, 10.5, 4', '10.25, 20.5, 4', '1f, 2.5, 5'),
      ...each('randstr', '6, 1', '0, 1'),
      'monotonically_increasing_id()',
    ],
  },
  {
    approximate: true,
    expressions: [...each('cbrt log1p sin cos tan cot sec csc asinh acosh atanh', 'x', 'd'), 'hypot(x, d)'],
  },
  {
    modes: [{ ansi: true }],
    expressions: [
      ...['abs(b)', 'abs(l)', 'round(b, -1)', 'bround(l, -19)', 'round(w, -1)', 'floor(w, -38)', 'ceil(d)', "'3' & i"],
      ...each('ceil floor', '9223372036854775808d', '-9223372036854775808d'),
    ],
  },
];
