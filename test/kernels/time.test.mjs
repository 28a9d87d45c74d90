// The kernels of assembly/time against JavaScript's Date and Intl.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, tables, valueOf } from '../support/run.mjs';
import { dateText, table, timestampText } from '../support/tables.mjs';

const DAY = 86_400_000;
const RUNS = 12;
const pad = (number, size = 2) => String(number).padStart(size, '0');
const dateOf = (text) => new Date(`${text.slice(0, 19).replace(' ', 'T')}${text.length > 10 ? '' : 'T00:00'}Z`);
const textOf = (date) => dateText(Math.floor(date / DAY));
const fractionOf = (time) => time.slice(20).padEnd(6, '0');
const microsOf = (time) => BigInt(+dateOf(time)) * 1000n + BigInt(fractionOf(time));

const dates = fc.integer({ min: -600_000, max: 2_800_000 }).map(dateText);
const timesBetween = (first, last) =>
  fc
    .tuple(
      fc.integer({ min: Date.UTC(first) / DAY, max: Date.UTC(last) / DAY }),
      fc.nat(86_399),
      fc.constantFrom(0, 1, 500_000, 999_999),
    )
    .map(([days, seconds, micros]) => timestampText(BigInt(days * 86_400 + seconds) * 1_000_000n + BigInt(micros)));
const times = timesBetween(200, 9900);
const recentTimes = timesBetween(2023, 2025);
const small = fc.integer({ min: -500, max: 500 });

/** Holds each expression against a function of one row's values, which a null skips. */
function agrees(ddl, columns, references, options) {
  return forAll(
    tables(ddl, ...columns.map(nullable)),
    async ({ input, rows }) => {
      for (const [expression, reference] of Object.entries(references)) {
        const wanted = rows.map((row) => (row.includes(null) ? null : reference(...row)));
        expect(await evaluate(input, expression, options), expression).toEqual(wanted);
      }
    },
    RUNS,
  );
}

const inMonth = (date, months, day) => new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months, day));
const monthCount = (date) => date.getUTCFullYear() * 12 + date.getUTCMonth();
const isLastDay = (date) => new Date(+date + DAY).getUTCDate() === 1;

function plusMonths(text, months) {
  const date = dateOf(text);
  return textOf(Math.min(inMonth(date, months, date.getUTCDate()), inMonth(date, months + 1, 0))) + text.slice(10);
}

function firstWeekday(date, weekday, step) {
  while (date.getUTCDay() !== weekday) date = new Date(+date + step * DAY);
  return date;
}

const dayOfYear = (date) => (date - Date.UTC(date.getUTCFullYear())) / DAY + 1;
const thursdayOf = (text) => new Date(+firstWeekday(dateOf(text), 1, -1) + 3 * DAY);

describe('dates', () => {
  test('have the fields of the calendar', () =>
    agrees('d date', [dates], {
      'year(d)': (d) => dateOf(d).getUTCFullYear(),
      'quarter(d)': (d) => Math.floor(dateOf(d).getUTCMonth() / 3) + 1,
      'month(d) * 100 + day(d)': (d) => Number(d.slice(5).replace('-', '')),
      'dayofweek(d)': (d) => dateOf(d).getUTCDay() + 1,
      'dayofyear(d)': (d) => dayOfYear(dateOf(d)),
      'weekofyear(d)': (d) => Math.ceil(dayOfYear(thursdayOf(d)) / 7),
      'extract(YEAROFWEEK FROM d)': (d) => thursdayOf(d).getUTCFullYear(),
      'last_day(d)': (d) => textOf(inMonth(dateOf(d), 1, 0)),
      "next_day(d, 'tue')": (d) => textOf(firstWeekday(new Date(+dateOf(d) + DAY), 2, 1)),
      "trunc(d, 'week')": (d) => textOf(firstWeekday(dateOf(d), 1, -1)),
      "trunc(d, 'quarter')": (d) => textOf(inMonth(dateOf(d), -(dateOf(d).getUTCMonth() % 3), 1)),
      'cast(d AS string)': (d) => d,
    }));

  test('move by days and months', () =>
    agrees('d date, i int', [dates, small], {
      'd - i': (d, i) => textOf(dateOf(d) - i * DAY),
      'add_months(d, i)': plusMonths,
      'd + make_interval(0, i, 0, 1)': (d, i) => textOf(+dateOf(plusMonths(d, i)) + DAY),
      'sequence(d, d + abs(i), INTERVAL 2 MONTHS)': (d, i) =>
        Array.from({ length: 10 }, (_, step) => plusMonths(d, 2 * step)).filter(
          (day) => dateOf(day) - dateOf(d) <= Math.abs(i) * DAY,
        ),
    }));

  test('are made only of fields that exist', () =>
    agrees(
      'y int, m int, d int',
      [fc.integer({ min: 1896, max: 2004 }), fc.nat(13), fc.constantFrom(0, 1, 28, 29, 30, 31, 32)],
      {
        'make_date(y, m, d)': (y, m, d) => {
          const text = `${y}-${pad(m)}-${pad(d)}`;
          return textOf(Date.UTC(y, m - 1, d)) === text ? text : null;
        },
      },
    ));
});

describe('timestamps', () => {
  test('have the fields of the clock, and are made of them', () =>
    agrees('t timestamp', [times], {
      'hour(t) * 10000 + minute(t) * 100 + second(t)': (t) => Number(t.slice(11, 19).replaceAll(':', '')),
      'unix_micros(make_timestamp(year(t), month(t), day(t), hour(t), minute(t), extract(SECOND FROM t)))': microsOf,
      "unix_micros(date_trunc('hour', t))": (t) => microsOf(`${t.slice(0, 13)}:00:00`),
      'cast(t AS string)': (t) => `${t.slice(0, 19)}.${fractionOf(t)}`.replace(/\.?0*$/, ''),
    }));

  test('fall into buckets', () =>
    agrees('t timestamp', [times], {
      'unix_micros(time_bucket(INTERVAL 1 MINUTE, t))': (t) => microsOf(`${t.slice(0, 16)}:00`),
      'unix_micros(time_bucket(INTERVAL 1 YEAR, t))': (t) => microsOf(`${t.slice(0, 4)}-01-01`),
    }));

  test('lie whole and broken months apart', () =>
    agrees('a timestamp, b timestamp', [recentTimes, recentTimes], {
      'months_between(a, b, false)': (...texts) => {
        const [a, b] = texts.map(dateOf);
        const isWhole = a.getUTCDate() === b.getUTCDate() || (isLastDay(a) && isLastDay(b));
        const rest = a - inMonth(a, 0, 1) - (b - inMonth(b, 0, 1));
        return monthCount(a) - monthCount(b) + (isWhole ? 0 : rest / (31 * DAY));
      },
      'timestampdiff(MONTH, a, b)': (a, b) => {
        const [first, last] = [a, b].sort();
        const months = monthCount(dateOf(last)) - monthCount(dateOf(first)) - Number(last.slice(8) < first.slice(8));
        return BigInt(a < b ? months : -months);
      },
    }));
});

describe('text', () => {
  const twelveHours = (t) =>
    `${((Number(t.slice(11, 13)) + 11) % 12) + 1}:${t.slice(14, 16)} ${t.slice(11) < '12' ? 'AM' : 'PM'}`;
  const PATTERNS = {
    'yyyy-MM-dd HH:mm:ss.SSSSSS': (t) => `${t.slice(0, 19)}.${fractionOf(t)}`,
    "ss.SSSSSS mm HH'h' yyyyMMdd": (t) =>
      `${t.slice(17, 19)}.${fractionOf(t)} ${t.slice(14, 16)} ${t.slice(11, 13)}h ${t.slice(0, 10).replaceAll('-', '')}`,
    'dd MMM yyyy h:mm a s.SSSSSS': (t) =>
      `${dateOf(t).toUTCString().slice(5, 16)} ${twelveHours(t)} ${Number(t.slice(17, 19))}.${fractionOf(t)}`,
  };

  test.each(Object.entries(PATTERNS))('is written and read as %s', (pattern, write) =>
    agrees('t timestamp', [times], {
      [`date_format(t, "${pattern}")`]: write,
      [`unix_micros(to_timestamp(lower(date_format(t, "${pattern}")), "${pattern}"))`]: microsOf,
    }),
  );

  test('is a date only if every byte is right', () => {
    const damaged = fc
      .tuple(dates, fc.nat(14), fc.constantFrom('0', '3', '9', '/', ':', 'x'))
      .map(([text, place, character]) => (place > 9 ? text : text.slice(0, place) + character + text.slice(place + 1)));
    const read = (s) => (/^\d{4}-\d\d-\d\d$/.test(s) && dateOf(s).toJSON()?.startsWith(s) ? s : null);
    return agrees('s string', [damaged.filter((s) => s[4] !== '0' && s[4] !== '3' && s[4] !== '9')], {
      "to_date(s, 'yyyy-MM-dd')": read,
      'cast(s AS date)': read,
    });
  });

  test('is cast from each ISO form', async () => {
    const suffixes = {
      '': 0,
      Z: 0,
      ' UTC': 0,
      '+05:45': 345,
      '-00:30': -30,
      '+18:00': 1080,
      ' Asia/Tokyo': 540,
      EST: -300,
    };
    const faulty = ['+18:01', '+01:60', '+0x:00', ' Mars'];
    const around = timesBetween(1960, 2300);
    await agrees('t string, n int', [around, fc.constantFrom(10, 16, 26)], {
      'unix_micros(timestamp(left(t, n)))': (t, n) => microsOf(t.slice(0, n)),
      'date(left(t, n))': (t) => t.slice(0, 10),
    });
    await agrees('t string, z string', [around, fc.constantFrom(...Object.keys(suffixes), ...faulty)], {
      'unix_micros(timestamp(concat(t, z)))': (t, z) =>
        z in suffixes ? microsOf(t) - BigInt(suffixes[z]) * 60_000_000n : null,
    });
  });

  test('stays null where only a null row names a zone', async () => {
    const named = '2024-01-01 00:00:00 Asia/Tokyo';
    const input = table('s string', [[named], ...Array(20).fill(['1970-01-01 00:00:01'])]);
    expect(await evaluate(input, `unix_seconds(timestamp(nullif(s, '${named}')))`)).toEqual([
      null,
      ...Array(20).fill(1n),
    ]);
  });

  test('is cast with its offset', () =>
    agrees('t string, h int', [times, fc.integer({ min: -18, max: 18 })], {
      "unix_micros(cast(concat(t, if(h < 0, '-', '+'), abs(h), ':00') AS timestamp))": (t, h) =>
        microsOf(t) - BigInt(h) * 3_600_000_000n,
    }));
});

describe('zones', () => {
  const ZONES = ['America/New_York', 'Australia/Lord_Howe', 'Asia/Kathmandu', 'UTC'];
  const walls = new Map(
    ZONES.map((timeZone) => [
      timeZone,
      new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' }),
    ]),
  );
  const wallTime = (t, zone) => walls.get(zone).format(dateOf(t));
  const NEW_YORK = { timeZone: ZONES[0] };

  test('may differ from row to row', () =>
    agrees('t timestamp, z string', [recentTimes, fc.constantFrom(...ZONES)], {
      "date_format(from_utc_timestamp(t, z), 'yyyy-MM-dd HH:mm:ss')": wallTime,
    }));

  test('may be fixed offsets', () =>
    agrees('t timestamp', [times], {
      "unix_micros(to_utc_timestamp(t, '-03:30'))": (t) => microsOf(t) + 12_600_000_000n,
    }));

  test('are applied in writing, and undone in reading', () =>
    agrees(
      't timestamp',
      [recentTimes],
      {
        "date_format(t, 'yyyy-MM-dd HH:mm:ss')": (t) => wallTime(t, ZONES[0]),
        "unix_micros(to_timestamp(date_format(t, 'y D H m s SSSSSS XXX'), 'y D H m s SSSSSS XXX'))": microsOf,
      },
      NEW_YORK,
    ));

  test.each([
    ["TIMESTAMP '2024-03-10 02:30:00'", '03:30-04'],
    ["TIMESTAMP '2024-11-03 01:30:00'", '01:30-04'],
    ["TIMESTAMP '2024-11-02 01:30:00' + INTERVAL 1 DAY", '01:30-04'],
    ["TIMESTAMP '2024-11-04 01:30:00' - INTERVAL 1 DAY", '01:30-05'],
    ["date_trunc('hour', TIMESTAMP '2024-11-03 06:30:00Z')", '01:00-05'],
    ["timestampadd(HOUR, 24, TIMESTAMP '2024-03-09 12:00:00')", '13:00-04'],
  ])('put %s at %s', async (time, wanted) => {
    expect(await valueOf(`date_format(${time}, 'HH:mmX')`, NEW_YORK)).toBe(wanted);
  });
});

test('the present is one moment for a whole run', async () => {
  const rows = Array.from({ length: 50 }, (_, index) => [index]);
  const before = Date.now();
  const moments = await evaluate(table('i int', rows, 5), 'unix_millis(if(i % 2 = 0, now(), current_timestamp))');
  expect(new Set(moments).size).toBe(1);
  expect(Number(moments[0])).toBeGreaterThanOrEqual(before);
});

test('a column may be named like a unit', async () => {
  const input = table('day date, interval int', [['2024-02-28', 2]]);
  expect(await evaluate(input, 'date_add(day, interval - 1)')).toEqual(['2024-02-29']);
});

test.each([
  ['INTERVAL 1 DAY AS gap', 'UNSUPPORTED_FEATURE', '`gap`'],
  ["array(DATE '2024-01-02' - DATE '2024-01-01')", 'UNSUPPORTED_FEATURE', 'cast this one'],
  ["make_timestamp(DATE '2024-01-01', '12:00')", 'UNSUPPORTED_FEATURE', 'TIME'],
  ['current_time()', 'UNSUPPORTED_FEATURE', 'TIME'],
  ["to_timestamp('2024 IST', 'yyyy z')", 'UNSUPPORTED_FEATURE', 'IST'],
  ['now() + INTERVAL 1 MONTH 1 DAY', 'INVALID_INTERVAL_FORMAT', 'make_interval'],
  ["now() + INTERVAL '1 24' DAY TO HOUR", 'INVALID_INTERVAL_FORMAT', '1 24'],
  ["date_format(now(), 'YYYY')", 'INCONSISTENT_BEHAVIOR_CROSS_VERSION', 'Write y'],
  ["date_format(now(), repeat('[', 5000))", 'LIMIT_EXCEEDED', '1000'],
  ["from_utc_timestamp(now(), 'Mars/Olympus')", 'INVALID_TIMEZONE', 'Mars/Olympus'],
  ['from_unixtime(1700000000000000)', 'UNSUPPORTED_FEATURE', 'seconds'],
  ["to_date('20240101', 'y')", 'ARITHMETIC_OVERFLOW', '20240101'],
  ["to_date('31/02/2024', 'dd/MM/yyyy')", 'CANNOT_PARSE_TIMESTAMP', '31/02/2024'],
])('%s fails with %s', async (expression, code, mention) => {
  const error = await failureOf(valueOf(expression, { ansi: true }));
  expect(error.code).toBe(code);
  expect(error.message).toContain(mention);
});

test('a timestamp in its plain form is read only if every field is in range', async () => {
  const years = [1899, 1900, 2000, 2023, 2024, 2100, 2199, 2200];
  const days = years.flatMap((year) =>
    [0, 1, 2, 4, 12, 13].flatMap((month) =>
      [0, 1, 28, 29, 30, 31, 32].map((day) => `${year}-${pad(month)}-${pad(day)}`),
    ),
  );
  const texts = [
    ...days.map((day) => `${day} 23:59:59`),
    ...['24:00:00', '00:60:00', '00:00:61', '00:00-00', '00:00:0a', '00:0a:00'].map((time) => `2024-01-01 ${time}`),
  ];
  const isReal = (text) => dateOf(text).toJSON()?.slice(0, 19) === text.replace(' ', 'T');
  expect(
    await evaluate(
      table(
        's string',
        texts.map((text) => [text]),
      ),
      'cast(s AS timestamp)',
    ),
  ).toEqual(texts.map((text) => (isReal(text) ? text : null)));
});
