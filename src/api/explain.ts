// A plan as text: its operators in the order in which they run, with those that share a task grouped.
import type { Attribute, Plan, Scan } from '../plan/logical/plan.js';
import { optimize } from '../plan/optimizer/index.js';
import type { Call, ColumnId, Expression } from '../sql/expressions/expression.js';
import { operationOf } from '../sql/expressions/operation.js';
import { typeName } from '../types/data-type.js';
import { isRecord } from '../types/schema.js';
import { showValue } from '../types/value.js';

const LONGEST_EXPRESSION = 400;
const ROW_BY_ROW = ['project', 'filter', 'explode'];
const SUBPLANS = ['input', 'inputs', 'table'];
const UNSHOWN = ['operator', 'schema', 'place', 'discards', ...SUBPLANS];

type Names = Map<ColumnId, string>;

const isExpression = (value: unknown): value is Expression =>
  isRecord(value) && ['column', 'literal', 'call'].includes(value.kind as string) && 'type' in value;

function isScripted(call: Call): boolean {
  const { scripted = false } = operationOf(call);
  return typeof scripted === 'function' ? scripted(call) : scripted;
}

function operationName({ operation, options, type }: Call): string {
  if (operation === 'cast') return `cast<${typeName(type)}>`;
  if (operation === 'junction') return (options as { decisive: boolean }).decisive ? 'or' : 'and';
  if (operation === 'isnull') return (options as { wanted: boolean }).wanted ? 'isnull' : 'isnotnull';
  const symbol = isRecord(options) ? options.operator : options;
  return typeof symbol === 'string' ? symbol : operation;
}

/** Stops early, since shared parts can make the full text enormous. */
function showExpression(expression: Expression, names: Names, room = LONGEST_EXPRESSION): string {
  if (expression.kind === 'column') return names.get(expression.id) ?? '_';
  if (expression.kind === 'literal') return showValue(expression.value, expression.type);
  const name = operationName(expression) + (isScripted(expression) ? '[TypeScript]' : '');
  const args: string[] = [];
  room -= name.length + 2;
  for (const arg of expression.args) {
    args.push(room > 0 ? showExpression(arg, names, room) : '…');
    if (room <= 0) break;
    room -= (args.at(-1) as string).length + 2;
  }
  return /^\W+$/.test(name) && args.length === 2 ? `(${args.join(` ${name} `)})` : `${name}(${args.join(', ')})`;
}

function showDetail(value: unknown, names: Names): string {
  if (isExpression(value)) return showExpression(value, names);
  if (Array.isArray(value)) return `[${value.map((item) => showDetail(item, names)).join(', ')}]`;
  if (!isRecord(value)) return String(value);
  return 'id' in value && 'name' in value ? String(value.name) : `{${details(value, names)}}`;
}

function details(record: object, names: Names): string {
  const isShown = ([key, value]: [string, unknown]): boolean =>
    !UNSHOWN.includes(key) &&
    value !== undefined &&
    typeof value !== 'function' &&
    !['next', 'result', 'id', 'type'].includes(key);
  return Object.entries(record)
    .filter(isShown)
    .map(([key, value]) => `${key}: ${showDetail(value, names)}`)
    .join(', ');
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const showSchema = (schema: readonly Attribute[]): string =>
  schema.map(({ name, type }) => `${name} ${typeName(type)}`).join(', ');

/** What was pushed into a scan stands under it. */
function scanLines({ ids, schema, filter, limit }: Scan, names: Names): string[] {
  const read = new Set(schema.map(({ id }) => id));
  const columns = ids.filter((id) => read.has(id)).map((id) => names.get(id));
  const pushed = [
    ...(filter ? [`pushed filter: ${showExpression(filter, names)}`] : []),
    ...(limit === undefined ? [] : [`pushed limit: ${limit}`]),
  ];
  return [`read ${columns.join(', ') || 'no column'}`, ...indented(pushed)];
}

function operatorLines(plan: Plan, names: Names): string[] {
  if (plan.operator === 'scan') return scanLines(plan, names);
  if (plan.operator === 'union') return ['union', ...plan.inputs.flatMap((input) => indented(planLines(input, names)))];
  const note = `  -- ${plan.place}`;
  if (plan.operator === 'project')
    return plan.computed.map(({ name, expression }) => `${name} := ${showExpression(expression, names)}${note}`);
  if (plan.operator === 'filter') return [`filter ${showExpression(plan.condition, names)}${note}`];
  const table = 'table' in plan ? indented(planLines(plan.table, names)) : [];
  return [`${plan.operator} ${details(plan, names)}${note}`, ...table];
}

function planLines(last: Plan, names: Names): string[] {
  const chain: Plan[] = [last];
  for (let plan = last; 'input' in plan; plan = plan.input) chain.push(plan.input);
  const lines: string[] = [];
  let fusing = false;
  for (const plan of chain.reverse()) {
    for (const { id, name } of plan.operator === 'scan' ? plan.schema : []) names.set(id, name);
    const own = operatorLines(plan, names);
    for (const { id, name } of plan.schema) names.set(id, name);
    if (own.length === 0) continue;
    const fuses = ROW_BY_ROW.includes(plan.operator);
    if (fuses && !fusing) lines.push('in one pass over each batch:');
    lines.push(...(fuses ? indented(own) : own));
    fusing = fuses;
  }
  return lines;
}

export async function explainPlan(plan: Plan): Promise<string> {
  return [...planLines(await optimize(plan), new Map()), `result: ${showSchema(plan.schema)}`].join('\n');
}
