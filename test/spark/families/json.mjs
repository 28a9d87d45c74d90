import * as edge from '../edge-values.mjs';

const { oneOf, listOf } = edge;

const number = oneOf(
  oneOf(
    '0',
    '-0',
    '1.50',
    '1e2',
    '-2.5E-3',
    '0.1',
    '1e400',
    '4.9e-324',
    '3000000000',
    '9007199254740993',
    '9007199254740993.0',
  ),
  oneOf(
    '9223372036854775808',
    '-9223372036854775808',
    '123456789012345678901234567890',
    '0.12345678901234567890',
    '-0.0',
  ),
  (chance) => String(chance.between(-128, 127)),
  (chance) => `${chance.between(-999, 999)}.${chance.digits(chance.between(1, 4))}`,
);
const string = oneOf(
  oneOf(
    '""',
    '"x"',
    '"é😀"',
    '"a\\"b\\\\\\n\\/"',
    '"\\u00e9\\ud83d\\ude00\\u0001"',
    "'it\\'s \"so\"'",
    '"sixteen bytes and then some more"',
  ),
  oneOf('"12"', '"1,234.5"', '" 1"', '"NaN"', '"-INF"', '"true"', '"YWI="', '"YWI"', '"26/08/2015"'),
  oneOf(
    '"2020-01-02"',
    '"2020-1-2 3:04"',
    '"2024-03-10T02:30:00.1234567"',
    '"1969-12-31T23:59:59Z"',
    '"2020-01-02T03:04:05+05:30"',
  ),
);
const scalar = oneOf(number, number, string, string, oneOf('null', 'true', 'false'));
const comma = oneOf(',', ',', ', ', ' ,\n\t');

const array = (item) => (chance) => `[${listOf(item, 3)(chance).join(comma(chance))}]`;
/** No key stands more than twice. */
const object = (item) => (chance) => {
  const keys = ['"a"', '"b"', '"c"', '"\\u0061"', '"a b"'].filter(
    (_, index) => chance.fraction() < (index < 3 ? 0.7 : 0.1),
  );
  if (chance.fraction() < 0.3) keys.reverse();
  return `{${keys.map((key) => `${key}${chance.pick([':', ': ', ' :'])}${item(chance)}`).join(comma(chance))}}`;
};
const value = (depth) => (depth ? oneOf(scalar, array(value(depth - 1)), object(value(depth - 1))) : scalar);
const flat = object(scalar);

const unusual = oneOf(
  oneOf(
    '',
    ' ',
    'null',
    '1x',
    '1 x',
    'truex',
    'true,',
    '"a"x',
    '{',
    '[1,]',
    '{"a":1,}',
    '{"a" 1}',
    '{"a":tru}',
    '{"a":1} x',
    '[1]]',
  ),
  oneOf(
    '{"a":007}',
    '{"a":-01.5}',
    '{"a":1.}',
    '{"a":.5}',
    '{"a":+1}',
    '{"a":1e}',
    '{"a":-}',
    '{"a":NaN}',
    '{"a":-Infinity}',
    '{"a":+INF}',
  ),
  oneOf(
    '{a:1}',
    '{$a_1:1,a:2}',
    '{"a":"x\ty"}',
    '{"a":"\\q"}',
    '{"a":"\\u12"}',
    '/* c */{"a":/**/1 // d\n}',
    '{"a":1/}',
    '\ufeff{"a":1}',
  ),
  (chance) => flat(chance).slice(0, -chance.between(1, 6)),
);

export const columns = {
  'f string': flat,
  'j string': oneOf(object(value(2)), object(value(2)), array(value(2))),
  // Spark wraps larger counts of seconds around, which flinthead refuses.
  't string': (chance) => flat(chance).replace(/(?<![\d.])(\d{9})\d+/g, '$1'),
  'b string': object(oneOf(number, '"YWI="', '"YWI"', '""', '"YWJj YQ=="', '"a-b+"', `"${'YWJj'.repeat(30)}"`)),
  'u string': unusual,
  'path string': oneOf(
    '$',
    '$.a',
    '$[0]',
    "$['a b']",
    '$. a',
    '$.a ',
    '$[ 1]',
    '$..a',
    '$.*',
    '$[-1]',
    '$.a.',
    ' $',
    '$[*].b',
    '',
  ),
  'key string': oneOf('a', 'b', 'a b', 'A'),
  's string': edge.string,
  'd double': edge.double,
  'r float': edge.float,
  'm decimal(38,20)': edge.decimal(38, 20),
  'l bigint': edge.bigint,
  'x binary': edge.binary,
  'day date': edge.date,
  'at timestamp': edge.timestamp,
  'w array<string>': listOf(edge.orNull(edge.string)),
  'o map<string,int>': edge.mapOf(edge.string, edge.orNull(edge.int)),
};

const leaves = [
  'string',
  'boolean',
  'tinyint',
  'int',
  'bigint',
  'float',
  'double',
  'decimal(12,2)',
  'date',
  'timestamp_ntz',
];
const nested = [
  'a string, b struct<a:string,b:double>, c array<string>',
  'a array<double>, b map<string,bigint>, c array<struct<a:int>>',
  'a array<array<string>>, b map<string,struct<a:boolean>>, _corrupt_record string',
  'array<struct<a:string,b:array<int>>>',
  'array<string>',
  'map<string,string>',
  'map<string,array<string>>',
];
const paths = [
  '',
  '.a',
  '.a.b',
  '[1]',
  '.a[0]',
  '.a[*]',
  '[*]',
  '[*].a',
  '[*][*]',
  '.b[*][*]',
  '[0][*]',
  '[*].a[*]',
  '[*][0]',
  '.a[*].b',
];
const leniencies = [
  'NumericLeadingZeros',
  'Comments',
  'UnquotedFieldNames',
  'UnquotedControlChars',
  'BackslashEscapingAnyCharacter',
];

export const groups = [
  {
    modes: [{}],
    expressions: [
      ...leaves.map((type) => `from_json(f, 'a ${type}, b ${type}, c ${type}')`),
      "from_json(b, 'a binary, b binary')",
      ...nested.map((type) => `from_json(j, '${type}')`),
      ...paths.map((path) => `get_json_object(j, '$${path}')`),
      'get_json_object(j, path)',
      "get_json_object(u, '$')",
      "from_json(u, 'a string, _corrupt_record string')",
      ...leniencies.map((name) => `from_json(u, 'a string', map('allow${name}', 'true'))`),
      "from_json(f, 'a double, b string', map('allowSingleQuotes', 'false', 'allowNonNumericNumbers', 'false'))",
      "from_json(f, 'a string, b double', map('mode', 'FAILFAST'))",
      "from_json(f, 'a date, b date', map('dateFormat', 'dd/MM/yyyy'))",
      ...['j', 'u'].flatMap((text) => [`json_array_length(${text})`, `json_object_keys(${text})`]),
      'to_json(struct(s, d, r, m, l, x, day, w, o))',
      "to_json(struct(s, w, o, array(o) AS a), map('pretty', 'true', 'ignoreNullFields', 'false'))",
      "to_json(struct(s, o, l), map('sortKeys', 'true'))",
      "to_json(array(day), map('dateFormat', 'dd/MM/yyyy'))",
      'to_json(map(coalesce(d, 0), x))',
      ...[
        '[1, 2.5]',
        '[{}]',
        '[[], [null]]',
        '{"b": "", "a-": [1, 12345678901234567890], "c": {"d": {}}}',
        '[true, 1]',
        '',
      ].map((text) => `schema_of_json('${text}')`),
      `schema_of_json('{"a": null, "b": [], "c": 1}', map('dropFieldIfAllNull', 'true', 'primitivesAsString', 'true'))`,
    ],
  },
  {
    modes: [{}, { timeZone: 'America/New_York' }],
    expressions: [
      "from_json(t, 'a timestamp, b timestamp, c timestamp')",
      "from_json(t, 'a timestamp, b timestamp', map('timestampFormat', 'dd/MM/yyyy', 'timeZone', 'Asia/Tokyo'))",
      'to_json(struct(at, cast(at AS timestamp_ntz) AS local))',
      "to_json(array(at), map('timestampFormat', 'yyyy-MM-dd HH:mm XXX'))",
    ],
  },
];
