// The everyday steps, as Arquero's verbs. Names and values enter its expressions only as JSON.
import * as aq from 'arquero';

export class NoTwin extends Error {}

function refuse(what) {
  throw new NoTwin(what);
}

const column = (name) => `d[${JSON.stringify(name)}]`;
const parts = (pattern, text) => pattern.exec(text.trim())?.slice(1) ?? refuse(`the expression “${text}”`);
const mapEntries = (object, map) => Object.fromEntries(Object.entries(object).map(map));

const OPERATORS = { '=': '===', '==': '===', '<>': '!==', '!=': '!==' };

function comparison(text) {
  const [name, operator, value, isNot] = parts(
    /^(\w+)\s*(?:([<>=!]=|<>|[<>=])\s*(-?\d+(?:\.\d+)?|'[^'\\]*')|\sis\s+(not\s+)?null)$/i,
    text,
  );
  if (!operator) return `${column(name)} ${isNot ? '!=' : '=='} null`;
  const constant = JSON.stringify(value.startsWith("'") ? value.slice(1, -1) : Number(value));
  return `${column(name)} != null && ${column(name)} ${OPERATORS[operator] ?? operator} ${constant}`;
}

const condition = (text) =>
  text
    .split(/\s+or\s+/i)
    .map((branch) =>
      branch
        .split(/\s+and\s+/i)
        .map(comparison)
        .join(' && '),
    )
    .join(' || ');

aq.addFunction('to_number', (value) => (value === null || value === '' || Number.isNaN(+value) ? null : +value));

function cast(name, type) {
  const number = `op.to_number(${column(name)})`;
  const scale = /^decimal\(\d+,\s*(\d+)\)$/i.exec(type)?.[1];
  if (scale) return `${number} === null ? null : op.round(${number} * 1e${scale}) / 1e${scale}`;
  if (/^(?:int|integer|bigint|long)$/i.test(type)) return `${number} === null ? null : op.trunc(${number})`;
  if (/^(?:double|float)$/i.test(type)) return number;
  return /^string$/i.test(type)
    ? `${column(name)} === null ? null : '' + ${column(name)}`
    : refuse(`a cast to ${type}`);
}

const AGGREGATES = { count: 'valid', avg: 'mean', sum: 'sum', min: 'min', max: 'max' };

function aggregate(text) {
  const [kind, name, alias] = parts(/^(count|avg|sum|min|max)\((\w+|\*)\)(?:\s+as\s+(\w+))?$/i, text);
  return [alias ?? text, name === '*' ? aq.op.count() : aq.op[AGGREGATES[kind.toLowerCase()]](name)];
}

function sortKey(text) {
  const [name, descending] = parts(/^(\w+)(?:\s+(?:asc|(desc)))?$/i, text);
  return descending ? aq.desc(name) : name;
}

const TWINS = {
  CastColumns: (table, { columnDataTypeMapper }) =>
    table.derive(mapEntries(columnDataTypeMapper, ([name, type]) => [name, `d => ${cast(name, type)}`])),
  DeleteColumns: (table, { columnNames }) => table.select(aq.not(columnNames)),
  Distinct: (table, { columns = [] }) => table.dedupe(...columns),
  DropOldestDuplicates: (table, { cols, orderByColumn }) =>
    table
      .groupby(cols)
      .filter(`d => ${column(orderByColumn)} === op.max(${column(orderByColumn)})`)
      .ungroup()
      .dedupe(cols),
  FilterRecords: (table, { filterCondition }) => table.filter(`d => ${condition(filterCondition)}`),
  GroupBy: (table, { groupings = [], aggregations = [] }) =>
    table.groupby(groupings).rollup(Object.fromEntries(aggregations.map(aggregate))),
  Limit: (table, { count }) => table.slice(0, count),
  OrderBy: (table, { by }) => table.orderby([by].flat().map(sortKey)).reify(),
  RenameColumns: (table, { renameColumnMapper }) => table.rename(renameColumnMapper),
  ReplaceStringInColumnValue: (table, { columnName, pattern, replacement }) =>
    table.params({ pattern: new RegExp(pattern, 'g'), replacement }).derive({
      [columnName]: `(d, $) => ${column(columnName)} === null ? null : op.replace(${column(columnName)}, $.pattern, $.replacement)`,
    }),
  SelectColumns: (table, { columnNames }) => table.select(columnNames),
};

export const TWINNED = Object.keys(TWINS);

/** A pipeline file gives its maps as `Map`s where their order needs it. */
const plain = (step) =>
  mapEntries(step, ([key, value]) => [key, value instanceof Map ? Object.fromEntries(value) : value]);

export function runInArquero(table, steps) {
  const apply = (input, step) =>
    Object.hasOwn(TWINS, step.type) ? TWINS[step.type](input, plain(step)) : refuse(step.type);
  return steps
    .map((step) => (typeof step === 'string' ? { type: step } : step))
    .reduce(apply, table)
    .reify();
}
