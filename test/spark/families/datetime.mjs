import * as edge from '../edge-values.mjs';
import { timestampText } from '../../support/tables.mjs';

/** Clocks changed at these instants in New York, Lord Howe, Havana or Sao Paulo. */
const CHANGES = [
  '2024-03-10T07:00Z',
  '2024-11-03T06:00Z',
  '2024-04-06T15:00Z',
  '2024-10-05T15:30Z',
  '2020-11-01T05:00Z',
  '2020-03-08T05:00Z',
  '2018-11-04T03:00Z',
].map(Date.parse);
const HALF_HOUR = 1_800_000;

function nearChange(chance) {
  const halfHours = chance.between(-3, 3) + 48 * chance.pick([0, 0, 0, 1, -1, -31]) - chance.pick([0, 0, 9]);
  return timestampText(BigInt(chance.pick(CHANGES) + halfHours * HALF_HOUR) * 1000n);
}

const timestamp = edge.oneOf(edge.timestamp, nearChange, nearChange);
const zone = edge.oneOf('UTC', 'America/New_York', 'Australia/Lord_Howe', 'America/Havana', '+05:45', 'GMT-3', 'PST');
const joined =
  (...parts) =>
  (chance) =>
    parts.map((part) => part(chance)).join('');

export const columns = {
  'd date': edge.date,
  'e date': edge.oneOf(edge.date, '2018-11-04', '2020-11-01', '2024-01-31', '2024-03-10'),
  't timestamp': timestamp,
  'u timestamp': timestamp,
  'n timestamp_ntz': timestamp,
  'i int': edge.oneOf(edge.between(-2, 2), edge.between(-400, 400)),
  'j int': edge.between(0, 13),
  'big int': edge.int,
  'l bigint': edge.oneOf(edge.between(-4e9, 4e9), edge.between(-9, 9)),
  'x double': edge.oneOf(0.5, -1.5, 2.25, 1e-7, 3, 1234.5678),
  'm decimal(9,6)': edge.oneOf('0.000000', '59.999999', '60.000000', '60.500000', '-1.000000', '7.250000'),
  'z string': zone,
  'unit string': edge.oneOf(...'year YY quarter Mon week dd HOUR minute second millisecond x tu Sunday'.split(' ')),
  's string': joined(
    edge.oneOf('', '', ' '),
    edge.oneOf(
      (chance) => timestamp(chance).slice(0, chance.pick([4, 7, 10, 13, 16, 19, 19, 19, 23, 26])),
      '2024-3-9T2:3:4',
      '2023-02-29',
    ),
    edge.oneOf('', '', '', 'Z', '+01', '-0530', ' +1:30', ' America/Havana', 'UTC+2', ' EST', ' x', '.'),
  ),
};

const call = (names, ...lists) => names.split(' ').flatMap((name) => lists.map((args) => `${name}(${args})`));
const asText = (expression) => `cast(${expression} AS string)`;
const UNITS = 'YEAR QUARTER MONTH WEEK DAY HOUR SECOND MILLISECOND'.split(' ');
const AMOUNTS = [
  'INTERVAL 1 DAY',
  'INTERVAL -1 MONTH',
  "INTERVAL '1 00:30' DAY TO MINUTE",
  'INTERVAL 24 HOURS',
  'make_interval(0, i, 0, j)',
  'make_dt_interval(i, j)',
];

export const groups = [
  {
    expressions: [
      ...call(
        'year quarter month day dayofyear dayofweek weekday weekofyear last_day dayname monthname unix_date',
        'd',
      ),
      ...'yearofweek dow_iso doy hr second'.split(' ').map((field) => `extract(${field} FROM n)`),
      ...call('date_add date_sub add_months', 'd, i'),
      ...call('datediff', 'd, e', 's, t'),
      ...call('trunc next_day', 'd, unit'),
      ...call('unix_seconds unix_millis unix_micros unix_timestamp', 't'),
      ...call('timestamp_seconds', 'l', 'x', 'm'),
      ...call('timestamp_millis timestamp_micros', 'l'),
      ...call('from_utc_timestamp to_utc_timestamp', 't, z'),
      "convert_timezone(z, 'America/New_York', n)",
      'make_timestamp(2024, 3, 10, j, 30, m, z)',
      "d = 'epoch'",
      'd + i',
      'j + d',
      'd - j',
      'date_from_unix_date(i)',
    ],
  },
  {
    modes: [{ timeZone: 'America/New_York' }, { timeZone: 'America/Havana' }],
    expressions: [
      ...['t', 'n'].flatMap((time) => ['string', 'date'].map((type) => `cast(${time} AS ${type})`)),
      ...['s', 'e', 'n'].map((value) => `cast(${value} AS timestamp)`),
      ...['s', 't'].map((value) => `cast(${value} AS timestamp_ntz)`),
      'cast(s AS date)',
      ...call('day hour minute', 't'),
      ...call('months_between', 't, u', 't, e, false'),
      'date_trunc(unit, t)',
      ...['month', 'day', 'hour'].map((unit) => `date_trunc('${unit}', t)`),
      ...['MONTH', 'DAY', 'HOUR'].flatMap((unit) => [`timestampadd(${unit}, i, t)`, `timestampdiff(${unit}, t, u)`]),
      ...AMOUNTS.map((amount) => `t + ${amount}`),
      't - INTERVAL 1 DAY',
      'e - INTERVAL 3 HOURS',
      'e + make_interval(0, 1, 0, i, j)',
      ...['t - u', 't - n', 'e - t', 'n - e'].map(asText),
      ...call('unix_timestamp', 'e', 'n'),
      "to_timestamp(n, 'y')",
      "to_timestamp_ntz(e, 'y')",
      "to_timestamp_ntz(t, 'y')",
      "to_date(n, 'y')",
      'from_unixtime(l)',
      'convert_timezone(z, n)',
      'make_timestamp(2024, 11, 3, j, 30, m)',
      'timestampdiff(HOUR, n, t)',
      ...['45 MINUTES', '1 DAY', '36 HOURS', '1 MONTH'].map((size) => `time_bucket(INTERVAL ${size}, t)`),
      "time_bucket(INTERVAL 5 MONTHS, n, TIMESTAMP_NTZ '2020-01-31 10:00:00')",
      "time_bucket(INTERVAL 1 DAY, t, TIMESTAMP '2020-01-31 01:30:00')",
    ],
  },
  {
    modes: [{ timeZone: 'Australia/Lord_Howe' }],
    expressions: [
      asText('t'),
      'cast(s AS timestamp)',
      "date_trunc('hour', t)",
      't + INTERVAL 1 DAY',
      'months_between(t, u)',
    ],
  },
  {
    modes: [{ timeZone: 'America/Sao_Paulo' }],
    expressions: [
      'sequence(e, e + j - 5)',
      'sequence(e, e + j * 9, INTERVAL 1 MONTH)',
      'sequence(e, e + j, INTERVAL 36 HOURS)',
      'sequence(e, e - 40, make_interval(0, -(j % 2), 0, 9 - j * 2))',
      'sequence(t, t + INTERVAL 50 HOURS)',
      'sequence(t, t + INTERVAL 2 HOURS, make_dt_interval(0, j - 1))',
      'sequence(n, n - INTERVAL 1 YEAR, INTERVAL -5 MONTHS)',
      'sequence(e, e + INTERVAL 30 HOURS, INTERVAL 12 HOURS)',
    ],
  },
  { expressions: UNITS.flatMap((unit) => [`dateadd(${unit}, i, n)`, `datediff(${unit}, t, u)`]) },
  {
    expressions: [
      ...[
        'd - e',
        ...AMOUNTS.slice(1, 3).flatMap((amount) =>
          ['* i', '* x', '* m', '/ j', '/ x', '/ m'].map((rest) => `${amount} ${rest}`),
        ),
        'make_interval(i, j, i, j, i, j, m)',
        'make_interval(1, j, 0, i, 5) * x',
        'make_interval(1, j, 0, i, 5) / x',
        '-make_interval(0, j, 0, i, 5) - make_interval(1)',
        'make_ym_interval(i, j) - INTERVAL 3 YEARS',
        'INTERVAL 3 HOURS + INTERVAL 5 MINUTES',
        'abs(t - u)',
        'coalesce(d - e, INTERVAL 1 HOUR)',
        ...['DAY', 'HOUR TO MINUTE', 'MINUTE TO SECOND', 'SECOND'].map((units) => `cast(t - u AS INTERVAL ${units})`),
        ...['i', 'm'].flatMap((number) =>
          ['YEAR', 'HOUR', 'DAY TO SECOND'].map((units) => `cast(${number} AS INTERVAL ${units})`),
        ),
        `cast(${asText('t - u')} AS INTERVAL DAY TO SECOND)`,
        "try_cast(concat(i, '-', j) AS INTERVAL YEAR TO MONTH)",
        "try_cast(concat(i, ':', j * 5) AS INTERVAL HOUR TO MINUTE)",
        "cast(concat(i, ' ', unit) AS INTERVAL)",
        "INTERVAL -'1 2:3:4.5' DAY TO SECOND",
        "INTERVAL '1 week -2.5 seconds'",
      ].map(asText),
      ...['bigint', 'smallint', 'decimal(20,3)'].map((type) => `cast(t - u AS ${type})`),
      ...['day', 'hour', 'minute', 'second'].flatMap((unit) =>
        call('date_part', `'${unit}', t - u`, `'${unit}', make_interval(0, 0, 0, j, i, i, m)`),
      ),
      ...call('date_part', "'year', make_ym_interval(j, i)", "'month', make_ym_interval(j, i)"),
      't - u > INTERVAL 1 DAY',
      'sign(d - e)',
      's + INTERVAL 1 HOUR',
      'NULL + d',
    ],
  },
  {
    modes: [{}, { ansi: true }],
    expressions: [
      'make_date(2000 + i, j, 29)',
      'make_date(big, 1, 1)',
      'add_months(d, big) > e',
      'timestampadd(DAY, big, t) > u',
      'timestamp_seconds(big * 100000L) > u',
      'from_unixtime(big * 1000L)',
      'timestamp_millis(big * 1000000000L) > u',
      'make_timestamp_ntz(2024, 2, 28, 23, 59, m)',
      'try_make_timestamp(2024, j, 31, 0, 0, m)',
      "make_timestamp(2024, j, 31, 0, 0, 0, if(i > 300, 'Mars', z))",
      'd + make_interval(0, 1, 0, 0, j div 12)',
      '(t - u) div (INTERVAL 1 HOUR * j)',
      ...['d - s', 's - d', 't - s', 's - n'].map(asText),
      ...['make_ym_interval(big)', 'make_dt_interval(big)', 'make_interval(big)', 'try_make_interval(0, 0, big)'].map(
        asText,
      ),
      ...['INTERVAL 1 YEAR * big', 'INTERVAL 1 DAY * big', 'cast(big AS INTERVAL DAY)', 'make_interval(9) * big'].map(
        asText,
      ),
      ...[
        'make_ym_interval(0, big) + INTERVAL 1 MONTH',
        '-make_ym_interval(0, big)',
        'abs(make_ym_interval(0, big))',
      ].map(asText),
      asText('make_interval(0, big) + make_interval(0, 1)'),
      asText('try_multiply(INTERVAL 1 DAY, big)'),
      'try_add(d, make_ym_interval(0, big)) > e',
      ...call('try_to_date try_to_timestamp', 's'),
    ],
  },
];
