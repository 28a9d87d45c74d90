import * as edge from '../edge-values.mjs';

export const columns = {
  'b tinyint': edge.tinyint,
  'i int': edge.int,
  'j int': edge.between(-1, 5),
  'l bigint': edge.bigint,
  'f float': edge.float,
  'd double': edge.oneOf(edge.double, 0.0005, 0.00005, 0.005, 0.05, 0.015, 999.995, 0.125),
  'm decimal(6,2)': edge.decimal(6, 2),
  'n decimal(38,20)': edge.decimal(38, 20),
  's string': edge.textOf(['a', 'é', '😀', '-', 'N', ' '], 5),
  'y binary': edge.oneOf(edge.binary, edge.textOf(['00fffe', '7b3e3f'], 45)),
  'h string': edge.textOf(['0', '1', '7', 'f', 'A', 'z', '-', ' ', 'ffffffff', '80000000'], 5),
  'c string': edge.textOf(['Y', 'Q', 'YQ', 'a+/9', '=', '==', ' ', '!', '\u2003'], 4),
  'p string': edge.oneOf(
    edge.textOf(['1', '05', '234', ',', '.', '-', '+', '$', '<', '>', ' '], 4),
    edge.textOf(['1', '23', '.', ','], 4),
    '$1.5',
    '<12>',
    '1,234-',
  ),
  't date': edge.date,
};

const each = (names, ...argumentLists) =>
  names.split(' ').flatMap((name) => argumentLists.map((args) => `${name}(${args})`));
const withFormats = (name, value, ...formats) => formats.map((format) => `${name}(${value}, "${format}")`);
const printing = (value, ...formats) => formats.map((format) => `format_string('${format}', ${value})`);
const PICTURES = [
  '9999',
  '0999.99',
  '9,999.99S',
  'S9,099.9',
  'MI$9999D00',
  '9999.99PR',
  '.99',
  '9999.MI',
  'S9999.99MI',
  '9$',
];

export const groups = [
  {
    expressions: [
      ...each('hex', 'b', 'l', 's', 'y'),
      ...each('base64 sha1 crc32 hash xxhash64', 'y'),
      ...['bin(i)', 'unhex(h)', 'unbase64(base64(y))', 'unbase64(c)', 'sha2(s, 128 * j)', 'sha2(s, 224)', 'hash(t)'],
      ...each('conv', 'h, 16, 10', 'h, 16, -10', 'h, 36, j', 'l, 10, -36', 'h, j, 16'),
      ...each('try_to_binary', 'h', "c, 'base64'", "s, 'UTF-8'", "s, 'x'"),
      ...each('format_number', 'l, j', 'f, j', 'd, 0', 'd, 1', 'd, 2', 'd, 3', 'd, 4', 'm, j', 'n, j', 'n, 25'),
      ...withFormats(
        'format_number',
        'm',
        '',
        '#',
        '#.#',
        '.##',
        '#.00',
        '0.',
        '#,##,000.0#',
        '$#,##0.00;(#)',
        "0 'o''clock #'",
        '0.0%',
        '0#',
      ),
      ...withFormats('format_number', 'd / 1e3', '#,##0.0#%'),
      "format_number(i, if(j > 2, '0.0', '#,###'))",
      ...printing(
        'i',
        '%+d|%<(d|%<,15d|%<-12d|%< 012d|%<(,014d',
        '%x|%<#X|%<#012x|%<o|%<#o',
        '%5%%n%s',
        '%f',
        '%.1d',
        '%s %s',
        '%',
      ),
      ...printing('b, l', '%x %x %1$o', '%2$,d %1$b %1$.2B'),
      ...printing('d', '%.2f|%<+08.1f|%<(,.0f|%<#.0f', '%e|%<.0E|%<+14.2e', '%g|%<,.10g|%<.1G'),
      ...printing('s', '%6s|%<-6s|%<.3S'),
      ...printing('f, m, n, t, i > 0', '%s %s %s %s %s', '%.3f %4$d %5$b'),
      "printf('%c', 200 * abs(j) + 65)",
      "printf(if(j > 2, '%d', if(j > 0, '<%4s>', null)), j)",
      ...withFormats('to_char', 'm', ...PICTURES),
      ...withFormats('to_char', 'j', '9,999', 'S0,0', '9.PR'),
      ...withFormats('to_varchar', 'y', 'hex', 'base64', 'HEX'),
      ...withFormats('try_to_number', 'p', ...PICTURES.filter((picture) => picture !== '.99')),
    ],
  },
  { modes: [{ ansi: true }], expressions: ['conv(h, 36, 10)', "to_number(p, '9,999.99')", 'to_binary(h)'] },
];
