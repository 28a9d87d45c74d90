// A call on one dictionary column is worked out once for each value of the dictionary, not for each row.
import { type Column, nullColumn } from '../../columns/column.js';
import { concat } from '../../columns/concat.js';
import { decode } from '../../columns/decode.js';
import { codesOf, dictionaryColumn } from '../../columns/dictionary.js';
import { fillNulls } from '../../columns/interleave.js';
import { expand } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
import { INT } from '../../types/data-type.js';
import { type Batch, BatchOf } from './batch.js';
import type { Call, Expression, Reference } from './expression.js';
import { unlessFailing } from './failures.js';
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

const failedBatches = new WeakSet<Batch>();

/** The results as a dictionary column, or undefined where the call has to be worked out row by row. */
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
  // An error or a warning belongs to rows, and may come of a value that no row has, so such work gives no result.
  // One more value stands for the null rows, since a call may give something for null.
  const inputs = (): Column =>
    indices.validity ? concat([decode(values), nullColumn(source.type, 1)]) : decode(values);
  const results = unlessFailing(() =>
    evaluate(call, new BatchOf(values.length + Number(indices.validity !== 0), inputs)),
  );
  if (!results) return void failedBatches.add(batch);
  const codes = fillNulls(codesOf(indices), constantOf(values.length, INT, batch.length));
  return dictionaryColumn(expand(codes), expand(results));
}
