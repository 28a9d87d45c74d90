// A call on one dictionary column is worked out once for each value of the dictionary, not for each row.
import { type Column, nullColumn } from '../columns/column.js';
import { decode } from '../columns/decode.js';
import { allRows, concat, fillNulls, gather } from '../columns/select.js';
import { constantOf } from '../columns/values.js';
import { INT } from '../types/data-type.js';
import { FlintheadError } from '../types/errors.js';
import type { Call, Expression, Reference } from './expression.js';
import { watchLosses } from './failures.js';
import { Frame } from './frame.js';
import { operationOf } from './operation.js';

const FEWEST_ROWS_PER_VALUE = 2;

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

class ValuesFrame extends Frame {
  constructor(private readonly values: Column) {
    super(values.length);
  }

  protected makeColumn(): Column {
    return this.values;
  }
}

/** An error or a loss belongs to rows, and may come of a value that no row has. Such work gives no result. */
function unlessFailing(work: () => Column): Column | undefined {
  let hasLost = false;
  try {
    const result = watchLosses(() => void (hasLost = true), work);
    return hasLost ? undefined : result;
  } catch (error) {
    if (error instanceof FlintheadError) return undefined;
    throw error;
  }
}

const failedFrames = new WeakSet<Frame>();

/** Undefined where the call has to be worked out row by row. */
export function byDictionary(
  call: Call,
  frame: Frame,
  evaluate: (call: Call, frame: Frame) => Column,
): Column | undefined {
  const source = sourceOf(call);
  const indices = typeof source === 'object' && !failedFrames.has(frame) && frame.dictionaryColumn?.(source.id);
  if (!indices || indices.encoding?.kind !== 'dictionary') return undefined;
  const { values } = indices.encoding;
  if (values.length * FEWEST_ROWS_PER_VALUE > frame.length) return undefined;
  const results = unlessFailing(() => evaluate(call, new ValuesFrame(concat([values, nullColumn(source.type, 1)]))));
  if (!results) return void failedFrames.add(frame);
  const rows = decode({ ...indices, encoding: { kind: 'dictionary', values: allRows(values.length) } });
  return gather(results, { ...fillNulls(rows, constantOf(values.length, INT, frame.length)), distinct: false });
}
