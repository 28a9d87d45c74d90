import * as edge from '../edge-values.mjs';

const numeral = (chance) =>
  chance.pick(['', '', '-', '+']) +
  chance.digits(chance.between(0, 12)) +
  chance.pick(['', '.']) +
  chance.digits(chance.between(0, 12)) +
  chance.pick(['', '', '', `e${chance.between(-45, 45)}`, 'E+2', 'd', 'f']);
const pieces = [
  '0',
  '1',
  '9',
  '5',
  '.',
  '-',
  '+',
  'e',
  ' ',
  '\t',
  '\u007f',
  '\u00a0',
  'x',
  'p',
  '0x1',
  'NaN',
  'inf',
  'Infinity',
  'true',
  'N',
  '٣',
];

export const columns = {
  't boolean': edge.boolean,
  'h smallint': edge.smallint,
  'l bigint': edge.bigint,
  'f float': edge.float,
  'd double': edge.double,
  'm decimal(12,8)': edge.decimal(12, 8),
  'n decimal(38,12)': edge.decimal(38, 12),
  'ts timestamp': edge.timestamp,
  's string': numeral,
  'junk string': edge.textOf(pieces, 3),
};

const sources = Object.keys(columns).map((column) => column.split(' ')[0]);
const targets = ['boolean', 'tinyint', 'int', 'bigint', 'float', 'double', 'decimal(7,3)', 'decimal(38,20)', 'string'];
const all = (cast) => sources.flatMap((source) => targets.map((target) => `${cast}(${source} AS ${target})`));

export const groups = [
  { expressions: [...all('cast'), ...all('try_cast')] },
  { modes: [{ ansi: true }], expressions: all('cast').filter((expression) => /\((?:d|n|s|junk) /.test(expression)) },
];
