import * as edge from '../edge-values.mjs';

const { oneOf } = edge;
const joined =
  (...parts) =>
  (chance) =>
    parts.map((part) => (typeof part === 'string' ? part : part(chance))).join('');
const padded = (least, most) => (chance) => String(chance.between(least, most)).padStart(2, '0');
/** Mostly the first, and now and then one of the others. */
const mostly = (usual, ...odd) => oneOf(usual, usual, usual, usual, oneOf(...odd));

const year = mostly(edge.between(1890, 2100), '24', '+2024', '-0044', '+12345', '12345', '0000', '-0000');
const month = mostly(padded(1, 12), '3', '13', '00', '003');
const day = mostly(padded(1, 31), '7', '32', '-1');
const clock = joined(mostly(padded(0, 23), '24', '5'), ':', mostly(padded(0, 59), '60'));
const seconds = joined(':', mostly(padded(0, 59), '60'), oneOf('', '', '.5', '.123', '.123456789', '.'));
const offset = oneOf(
  '',
  'Z',
  'z',
  '+01',
  '+00',
  '+0030',
  '-0530',
  '+05:45',
  '-00:00',
  '+01:02:03',
  '+19:00',
  '+010203',
);

export const columns = {
  't timestamp': oneOf(edge.timestamp, '0001-01-01 00:00:00', '2024-06-01 12:00:00'),
  'i int': oneOf(0, -3000, 9000, 100_000),
  'ymd string': joined(year, '-', month, '-', day),
  'packed string': joined(year, month, day, oneOf('', '', '1230', '123059', '123059123')),
  'iso string': joined('2024-', oneOf('03-10', '11-03'), oneOf(' ', 'T', 'T', 't'), clock, mostly(seconds, '')),
  'shifted string': joined('12:30', offset),
  'zoned string': joined(
    '2024-07-01 ',
    oneOf(
      offset,
      'UTC',
      'GMT',
      'GMT+8',
      'GMT-08:30',
      'utc+01:00',
      'PDT',
      'EST',
      'CET',
      'Asia/Tokyo',
      'asia/kolkata',
      'Etc/GMT+5',
      'Etc/UTC',
      'America/Port-au-Prince',
      'Europe/Paris',
      'Australia/Sydney',
      'EST5EDT',
      'GMT0',
      'NZ-CHAT',
      'Cuba',
      'Pacific/Auckland',
      'No/Where',
    ),
  ),
  'worded string': joined(
    oneOf('Jan', 'FEB', 'may', 'March', 'Sept'),
    ' ',
    day,
    ' ',
    mostly(padded(0, 13), '9'),
    oneOf(' AM', ' pm', ' PM', ''),
  ),
  'counted string': joined(year, ' ', oneOf(edge.between(0, 367), '060', '366'), oneOf('', '', ' 02', ' BC', ' AD')),
  'pattern string': oneOf('yyyy', 'd MMM', "HH'h'mm", 'é日本語語語語 S', ''),
};

const quoted = (pattern) => `"${pattern}"`;
const WRITTEN = [
  'y yy yyy yyyy yyyyyy',
  'G GGGG yyyy',
  'M MM MMM MMMM L LLL LLLL',
  'd D DD DDD E EEEE F g',
  'Q QQ QQQ QQQQ q qqq',
  'H k K h hh a m s',
  'S SSS SSSSSSSSS',
  'yyyy-MM-dd',
  "yyyy-MM-dd'T'HH:mm:ss.SSSSSSSSS",
  'dd/MM/yyyy yyyy',
  "[HH[:mm]] '' 'o''clock' [",
];
const ZONED = ['X XX XXX XXXX XXXXX', 'x xx xxx xxxx xxxxx', 'Z ZZZZ ZZZZZ O OOOO', 'VV'];
const READ = {
  ymd: ['yyyy-MM-dd', 'y-M-d', 'yy-MM-dd', 'yyyyy-MM-dd', 'yyyy-MM[-dd]', 'yyyy-dd-MM', 'yyyy-MM-MM'],
  packed: [
    'yyyyMMdd',
    'yyMMdd',
    'yMMdd',
    'yyyyMd',
    'yyyyMMddHHmmss',
    'yyyyMMddHHmmssSSS',
    'yyyyMMddHHmmssS',
    'yyyyMMdd[HHmm]',
    'ddMMyyyy',
  ],
  iso: [
    'yyyy-MM-dd HH:mm:ss',
    "yyyy-MM-dd'T'HH:mm[:ss[.SSS]]",
    "yyyy-MM-dd[ ]['T']H:m[:s][.SSSSSSSSS]",
    "yyyy-MM-dd'T'kk:mm:ss.SSS",
    "yyyy-MM-dd'T'hh:mm[:ss]",
  ],
  shifted: ['X', 'XX', 'XXX', 'XXXX', 'XXXXX', 'x', 'xxx', 'Z', '[XXX][X]'].map((letters) => `HH:mm${letters}`),
  zoned: ['VV', 'z', 'O', 'OOOO'].map((letters) => `yyyy-MM-dd ${letters}`),
  worded: ['MMM dd hh a', 'MMMM d K[ a]', 'LLL d H a', 'MMM d ss[ a]', '[MMMM][MMM] d k[ a]'],
  counted: ['yyyy D', 'y DDD[ MM]', 'y DD[ G]', 'yyyy D G'],
};
const ILLEGAL = [
  'YYYY',
  'u',
  'e',
  'ii',
  'aa',
  'MMMMM',
  'B',
  'n',
  'ddd',
  'yyyyyyy',
  'SSSSSSSSSS',
  "'a",
  '#',
  ']',
  'V',
  'OO',
  'XXXXXX',
];

export const groups = [
  {
    expressions: [
      ...WRITTEN.map((pattern) => `date_format(timestampadd(YEAR, i, t), ${quoted(pattern)})`),
      'date_format(t, pattern)',
      "date_format(t, 'z zzzz v')",
      'to_timestamp(date_format(t, pattern), pattern)',
      ...ILLEGAL.map((pattern) => `date_format(t, ${quoted(pattern)})`),
      ...['E', 'F', 'Q'].map((pattern) => `to_date(ymd, ${quoted(pattern)})`),
    ],
  },
  {
    modes: ['UTC', 'America/St_Johns', '+5:00'].map((timeZone) => ({ timeZone })),
    expressions: [...ZONED.map((pattern) => `date_format(t, '${pattern}')`), 'current_timezone()'],
  },
  {
    modes: [{ timeZone: 'America/New_York' }],
    expressions: [
      ...Object.entries(READ).flatMap(([column, patterns]) =>
        patterns.map((pattern) => `unix_micros(to_timestamp(${column}, ${quoted(pattern)}))`),
      ),
      "to_timestamp_ntz(shifted, 'HH:mmXXX')",
      "to_date(zoned, 'yyyy-MM-dd VV')",
      'unix_timestamp(iso)',
    ],
  },
  { modes: [{ ansi: true }], expressions: ["to_date(ymd, 'yyyy-MM-dd')", "try_to_date(ymd, 'yyyy-MM-dd')"] },
];
