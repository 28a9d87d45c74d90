import * as edge from '../edge-values.mjs';

const VALUES = [
  ...[
    '1',
    '-7',
    '+1',
    '007',
    ' 1',
    '1 ',
    '300',
    '3000000000',
    '99999999999999999999',
    '1.5',
    '1.',
    '.5',
    '1e3',
    '1.0E1',
    '1d',
  ],
  ...['"1,000"', 'NaN', 'nan', 'Inf', '-Inf', 'inf', '+Infinity', 'true', 'FALSE', 't', 'NA', '""', 'x'],
  ...['2020-01-02', '2020-1-2', '2020-1', '2020-02-30', '2020-01-02 10:00', '2020-01-02 10:00:00.123456', '02/01/2020'],
  ...['2020-01-02T10:00:00Z', '2020-01-02T10:00:00+02:00', '2020-01-02 10:00:00 Europe/Paris'],
];

const anyLine = edge.textOf(['a', 'é', ',', ',', ';', '"', '"', '\\', ' ', '1', '#', '||', '"a,b"', "'"], 9);

export const columns = {
  // An escape after a closing quote is refused, and so are some stray quotes at the end.
  'line string': (chance) =>
    anyLine(chance)
      .replace(/(["'] *)\\/g, '$1a\\')
      .replace(/["'] .*["']$/, '$&a'),
  'value string': edge.oneOf(...VALUES),
  's string': edge.textOf(['a', ',', ';', '"', '\\', ' ', '\n', '#', '\t', "'"], 4),
  'd double': edge.double,
  'm decimal(38,20)': edge.decimal(38, 20),
  'ts timestamp': edge.oneOf('2020-01-02 03:04:05.678912', '1969-12-31 23:59:59', '9999-12-31 00:00:00'),
  'xs array<string>': edge.listOf(edge.orNull(edge.oneOf('a', '', 'b,c')), 3),
  'kv map<string,int>': edge.mapOf(edge.oneOf('a', 'b'), edge.orNull(edge.between(0, 9))),
};

const withOptions = (pairs) => (pairs ? `, map(${pairs})` : '');
const shared = ['', "'sep', ';'", `'escape', '"'`, `'quote', "'"`, "'nullValue', 'a'", "'emptyValue', 'E'"];
const types = 'tinyint int bigint float double decimal(9,2) boolean date timestamp timestamp_ntz binary'.split(' ');

export const groups = [
  {
    modes: [{}],
    expressions: [
      ...[...shared, "'quote', ''", "'ignoreLeadingWhiteSpace', 'true', 'ignoreTrailingWhiteSpace', 'true'"].map(
        (pairs) => `from_csv(line, 'a string, b string, _corrupt_record string'${withOptions(pairs)})`,
      ),
      "from_csv(concat(replace(line, ' ', ''), '||x'), 'a string, b string, c string', map('sep', '||'))",
      "to_csv(struct(s, line), map('sep', '||'))",
      ...types.map((type) => `from_csv(value, 'a ${type}, _corrupt_record string')`),
      "from_csv(value, 'a double', map('nanValue', 'NA', 'positiveInf', 'inf'))",
      "from_csv(value, 'a date', map('dateFormat', 'dd/MM/yyyy'))",
      "from_csv(value, 'a timestamp', map('timeZone', 'Asia/Tokyo'))",
      "from_csv(value, 'a int', map('mode', 'FAILFAST'))",
      ...[
        ...shared,
        "'quoteAll', 'true'",
        "'escapeQuotes', 'false'",
        "'ignoreLeadingWhiteSpace', 'false', 'ignoreTrailingWhiteSpace', 'false'",
      ].map((pairs) => `to_csv(struct(s, line)${withOptions(pairs)})`),
      "to_csv(struct(coalesce(s, '')))",
      'to_csv(struct(d, m, ts, date(ts), cast(ts as timestamp_ntz), d > 0, binary(s)))',
      "to_csv(struct(ts, date(ts)), map('timestampFormat', 'd MMM y H:mm', 'dateFormat', 'd/M/y', 'timeZone', 'Asia/Tokyo'))",
      'to_csv(struct(xs, kv, struct(ts, d, m, xs), array(date(ts))))',
      "to_csv(struct(xs, kv, struct(d, s)), map('nullValue', 'N'))",
      ...[VALUES.slice(0, 15), VALUES.slice(15, 28), VALUES.slice(28)].map(
        (values) => `schema_of_csv('${values.join(',')}')`,
      ),
      "schema_of_csv('02/01/2020;;2020-01-02', map('sep', ';', 'dateFormat', 'dd/MM/yyyy'))",
    ],
  },
];
