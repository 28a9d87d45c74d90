import * as edge from '../edge-values.mjs';

export const columns = {
  'b tinyint': edge.tinyint,
  'h smallint': edge.smallint,
  'i int': edge.int,
  'j int': edge.between(-3, 9),
  'l bigint': edge.bigint,
  'f float': edge.float,
  'd double': edge.double,
  'm decimal(12,3)': edge.decimal(12, 3),
  'n decimal(38,20)': edge.decimal(38, 20),
  'w decimal(30,0)': edge.decimal(30, 0),
  's string': edge.oneOf('7', ' -2 ', '1.5', '1e3', 'x', ''),
};

const pairs = [
  'b b',
  'h b',
  'i j',
  'i i',
  'l l',
  'l j',
  'f f',
  'f l',
  'd j',
  'd m',
  'm m',
  'm j',
  'n m',
  'n n',
  'w n',
  'l w',
  's i',
  'm 7',
  'n 0.30',
].map((pair) => pair.split(' '));
const operators = ['+', '-', '*', '/', '%', 'div'];
const functions = ['pmod', 'try_add', 'try_multiply', 'try_divide', 'try_mod'];

export const groups = [
  {
    modes: [{}, { ansi: true }],
    expressions: [
      ...pairs.flatMap(([a, b]) => [
        ...operators.map((operator) => `${a} ${operator} ${b}`),
        ...functions.map((name) => `${name}(${a}, ${b})`),
      ]),
      ...['b', 'i', 'l', 'f', 'd', 'm', 'w', 's'].map((name) => `-${name}`),
    ],
  },
];
