// An operation is what a call does with columns. Functions bind their arguments to operations.
import type { Column } from '../../columns/column.js';
import type { DataType } from '../../types/data-type.js';
import type { FlintheadError } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import type { Call, Expression } from './expression.js';
import type { Batch } from './batch.js';

interface Traits<Options> {
  /** It works row by row in TypeScript, not in kernels. */
  readonly scripted?: boolean | ((call: Call<Options>) => boolean);
  /** It may throw on some rows, even without `onFailure`, so it must not see rows that Spark would skip. */
  readonly throws?: boolean;
  /** Equal arguments may give different results. */
  readonly volatile?: boolean;
}

export interface ColumnOperation<Options> extends Traits<Options> {
  /**
   * Arguments may be constants, though never all of them. Unless `handlesNulls`, it may ignore
   * nulls: a row with a null argument becomes null afterwards. It makes a row null to fail it.
   */
  run(args: readonly Column[], call: Call<Options>): Column;
  readonly handlesNulls?: boolean;
  /** Spark works out the arguments from the last, and stops at a null. */
  readonly lastFirst?: boolean;
  /** The error for a failed row, given its arguments. Calls with `onFailure` need it. */
  failure?(values: readonly Value[], call: Call<Options>): FlintheadError;
}

export interface ControlOperation<Options> extends Traits<Options> {
  /** Works out its own arguments, each on the rows that need it. */
  control(call: Call<Options>, batch: Batch): Column;
}

export type Operation<Options = unknown> = ColumnOperation<Options> | ControlOperation<Options>;

export type CallBuilder<Options> = (
  type: DataType,
  args: readonly Expression[],
  options: Options,
  onFailure?: Call['onFailure'],
) => Call<Options>;

const OPERATIONS = new Map<string, Operation>();

/** Makes an operation known on every thread that imports its file, and returns the way to call it. */
export function operation<Options = void>(name: string, definition: Operation<Options>): CallBuilder<Options> {
  if (OPERATIONS.has(name)) throw new Error(`Two operations are called ${name}.`);
  OPERATIONS.set(name, definition as Operation);
  return (type, args, options, onFailure) => ({ kind: 'call', type, operation: name, args, options, onFailure });
}

export function operationOf(call: Call): Operation {
  const found = OPERATIONS.get(call.operation);
  if (!found) throw new Error(`The operation ${call.operation} is not loaded on this thread.`);
  return found;
}

/** Makes something, such as a compiled pattern, once for each call on each thread. It must hold no column. */
export function oncePerCall<Options, Made>(make: (call: Call<Options>) => Made): (call: Call<Options>) => Made {
  const made = new WeakMap<Call<Options>, Made>();
  return (call) => {
    if (!made.has(call)) made.set(call, make(call));
    return made.get(call) as Made;
  };
}
