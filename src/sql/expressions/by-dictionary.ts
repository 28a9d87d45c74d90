// A call on one dictionary column is worked out once for each value of the dictionary, not for each row.
import { type Column, nullColumn } from '../../columns/column.js';
import { decode } from '../../columns/decode.js';
import { allRows, concat, fillNulls, gather } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
import { INT } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import type { Call, Expression, Reference } from './expression.js';
import { watchWarnings } from './failures.js';
import { Batch } from './batch.js';
import { operationOf } from './operation.js';

const MIN_ROWS_PER_VALUE = 2;

/** What an expression's value depends on. */
type Source = Reference | 'nothing' | 'more';

const sources = new WeakMap<Call, Source>();

function sourceOf(expression: Expression): Source {
  if (expression.kind === 'literal') return 'nothing';
  // A negative id is a lambda's parameter.
  if (expression.kind === 'column') return expression.id > 0 ? expression : 'more';
  const source =
    sources.get(expression) ??
    expression.args.map(sourceOf).reduce(joined, operationOf(expression).volatile ? 'more' : 'nothing');
  sources.set(expression, source);
  return source;
}

function joined(a: Source, b: Source): Source {
  if (a === 'nothing' || b === 'nothing') return a === 'nothing' ? b : a;
  return a !== 'more' && b !== 'more' && a.id === b.id ? a : 'more';
}

class ValuesBatch extends Batch {
  constructor(private readonly values: Column) {
    super(values.length);
  }

  protected makeColumn(): Column {
    return this.values;
  }
}

/** An error or a warning belongs to rows, and may come of a value that no row has. Such work gives no result. */
function unlessFailing(work: () => Column): Column | undefined {
  let hasWarned = false;
  try {
    const result = watchWarnings(() => void (hasWarned = true), work);
    return hasWarned ? undefined : result;
  } catch (error) {
    if (error instanceof FlintheadError) return undefined;
    throw error;
  }
}

const failedBatches = new WeakSet<Batch>();

/** Undefined where the call has to be worked out row by row. */
export function byDictionary(
  call: Call,
  batch: Batch,
  evaluate: (call: Call, batch: Batch) => Column,
): Column | undefined {
  const source = sourceOf(call);
  const indices = typeof source === 'object' && !failedBatches.has(batch) && batch.dictionaryColumn?.(source.id);
  if (!indices || indices.encoding?.kind !== 'dictionary') return undefined;
  const { values } = indices.encoding;
  if (values.length * MIN_ROWS_PER_VALUE > batch.length) return undefined;
  const results = unlessFailing(() => evaluate(call, new ValuesBatch(concat([values, nullColumn(source.type, 1)]))));
  if (!results) return void failedBatches.add(batch);
  const rows = decode({ ...indices, encoding: { kind: 'dictionary', values: allRows(values.length) } });
  return gather(results, { ...fillNulls(rows, constantOf(values.length, INT, batch.length)), distinct: false });
}
