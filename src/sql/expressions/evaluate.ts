// Works expressions out on a batch. Nulls, constants and failures are dealt with here, once for all operations.
import { asConstant, type Column, dictionaryOf, nullColumn, storedRows } from '../../columns/column.js';
import { withoutDictionary } from '../../columns/dictionary.js';
import { jointValidity } from '../../columns/flags.js';
import { interleave } from '../../columns/interleave.js';
import { allRows, flaggedRows, keepWhere, type Rows } from '../../columns/select.js';
import { constantOf, valueAt } from '../../columns/values.js';
import { withScratch } from '../../memory/arena.js';
import { typeName } from '../../types/data-type.js';
import { showValue, type Value } from '../../types/value.js';
import { type Batch, EmptyBatch, SubBatch } from './batch.js';
import { byDictionary } from './by-dictionary.js';
import { anyPart, type Call, type Expression } from './expression.js';
import { handleFailures, tracingRows } from './failures.js';
import { type ColumnOperation, operationOf } from './operation.js';

/** Whether it matters which rows the expression sees: it may stop the run, or add to the report. */
export const mayFail = anyPart(
  (part) => part.kind === 'call' && (part.onFailure !== undefined || operationOf(part).throws === true),
);

const varies = anyPart(
  (part) => part.kind === 'column' || (part.kind === 'call' && operationOf(part).volatile === true),
);

/** Whether the expression has one value for all rows. */
export const isConstant = (expression: Expression): boolean => !varies(expression);

/** The expression's values for some rows of a batch. */
export function evaluateRows(expression: Expression, batch: Batch, rows: Rows): Column {
  return evaluate(expression, rows.length === batch.length && rows.distinct ? batch : new SubBatch(batch, rows));
}

/** A value for every row of the batch; but where the flag is not set it is arbitrary, and cannot fail. */
export function evaluateWhere(expression: Expression, batch: Batch, flags: Column | undefined): Column {
  if (!flags || !mayFail(expression)) return evaluate(expression, batch);
  const rows = flaggedRows(flags);
  if (rows.length === batch.length) return evaluate(expression, batch);
  const others = { values: constantOf(null, expression.type, batch.length) };
  return rows.length
    ? interleave([others, { values: evaluateRows(expression, batch, rows), rows }], batch.length)
    : others.values;
}

/** Spark stops at a row's first null argument, so the later ones cannot fail there. */
function evaluateArguments(call: Call, operation: ColumnOperation<unknown>, batch: Batch): Column[] {
  const columns: Column[] = [];
  for (const arg of operation.lastFirst ? call.args.toReversed() : call.args) {
    const guarded = !operation.handlesNulls && mayFail(arg);
    columns.push(evaluateWhere(arg, batch, guarded ? jointValidity(columns) : undefined));
  }
  return operation.lastFirst ? columns.reverse() : columns;
}

function apply(call: Call, operation: ColumnOperation<unknown>, args: readonly Column[]): Column {
  const result = operation.run(args, call);
  if (operation.failure) {
    const failure = operation.failure.bind(operation);
    const valuesAt = (row: number): Value[] => args.map((arg, index) => valueAt(arg, call.args[index].type, row));
    handleFailures(result, args, {
      onFailure: call.onFailure,
      error: (row) => failure(valuesAt(row), call),
      reason: `gave no ${typeName(call.type)} in ${call.operation}`,
      sample: (row) => showValue(valuesAt(row)[0], call.args[0].type),
    });
  }
  const valid = operation.handlesNulls ? undefined : jointValidity(args);
  return valid ? keepWhere(result, valid) : result;
}

function evaluateCall(call: Call, batch: Batch): Column {
  const operation = operationOf(call);
  if ('control' in operation) return operation.control(call, batch);
  const args = evaluateArguments(call, operation, batch);
  if (!args.every((arg) => arg.constant))
    return tracingRows(
      (rows) => batch.traceRows(rows),
      () => apply(call, operation, args),
    );
  const value = tracingRows(
    () => batch.traceRows(allRows(batch.length)),
    () => apply(call, operation, args.map(storedRows)),
  );
  return asConstant(value, batch.length);
}

/** The result may be a constant, or a dictionary column. */
export function evaluateEncoded(expression: Expression, batch: Batch): Column {
  if (batch.length === 0) return nullColumn(expression.type, 0);
  if (expression.kind === 'column') return batch.column(expression.id);
  if (expression.kind === 'literal') return constantOf(expression.value, expression.type, batch.length);
  const result =
    batch.recall(expression) ?? byDictionary(expression, batch, evaluateCall) ?? evaluateCall(expression, batch);
  if (!dictionaryOf(result)) batch.remember(expression, result);
  return result;
}

/** The result may be a constant. */
export function evaluate(expression: Expression, batch: Batch): Column {
  const result = evaluateEncoded(expression, batch);
  if (!dictionaryOf(result)) return result;
  const values = withoutDictionary(result);
  batch.remember(expression, values);
  return values;
}

/** The value of an expression that `isConstant`, while planning. */
export function constantValue(expression: Expression): Value {
  if (expression.kind === 'literal') return expression.value;
  return withScratch(() => valueAt(evaluate(expression, new EmptyBatch(1)), expression.type, 0));
}

/** Whether an expression must see exactly its own step's rows: its warnings count, or its values depend on the rows. */
export const dependsOnRows = anyPart(
  (part) => part.kind === 'call' && (part.onFailure === 'report' || operationOf(part).volatile === true),
);
