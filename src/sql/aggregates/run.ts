// Works one aggregate or window function out, on whole columns in shared memory.
import type { Column } from '../../columns/column.js';
import { and, jointValidity, trueFlags } from '../../columns/flags.js';
import { encodeKeys } from '../../columns/keys.js';
import { flaggedRows, gather, type Rows } from '../../columns/select.js';
import { firstOfKeys, namesItself, sortedByKeys } from '../../columns/sort.js';
import { kernels } from '../../memory/kernels.js';
import { INT } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import type { AggregateCall, Aggregation, Bound, SortKey, WindowCall } from '../expressions/deferred.js';
import type { Expression } from '../expressions/expression.js';
import type { Accumulating, AggregateFunction, AggregateInput, Ranks } from './definition.js';
import { amongFlagged, frameOfEachRow, type Frames, framesBetween, offsetsOf, pickFrames } from './frames.js';
import { AGGREGATE_NAMED } from './index.js';

/** An expression's values for all rows, group by group. */
export type Reader = (expression: Expression) => Column;

/** The rows that a call still looks at. */
interface View extends Frames {
  readonly read: Reader;
}

/** Frames that overlap are sorted one by one, so there is a limit to the rows in all of them together. */
const MAX_OVERLAPPING_ROWS = 2 ** 25;

function through(read: Reader, rows: Rows): Reader {
  return (expression) => gather(read(expression), rows);
}

function onlyFlagged(view: View, flags: Column | undefined): View {
  if (!flags || kernels.countFlags(flags) === flags.length) return view;
  return { ...amongFlagged(view, flags), read: through(view.read, flaggedRows(flags)) };
}

export const definitionOf = ({ name }: AggregateCall): AggregateFunction =>
  AGGREGATE_NAMED.get(name) as AggregateFunction;

/** Flags for the rows that a call counts, or undefined for all. */
export function countedRows(read: Reader, call: AggregateCall): Column | undefined {
  const { decisiveArgument } = definitionOf(call);
  const decisive = decisiveArgument === undefined ? call.args : [call.args[decisiveArgument]];
  const valid = call.ignoresNulls ? jointValidity(decisive.map(read)) : undefined;
  const chosen = call.filter && trueFlags(read(call.filter));
  return valid && chosen ? and(valid, chosen) : (valid ?? chosen);
}

/** Gives each frame rows of its own. */
function endToEnd({ starts, ends, read }: View, { name }: AggregateCall): View {
  if (kernels.totalFrameSize(starts, ends) > Math.max(MAX_OVERLAPPING_ROWS, starts.length)) {
    throw new FlintheadError(
      'LIMIT_EXCEEDED',
      `The frames of ${name} may hold ${MAX_OVERLAPPING_ROWS} rows in all. Use narrower frames, or whole partitions.`,
    );
  }
  const lists = kernels.listFrames(starts, ends);
  return { ...framesBetween(offsetsOf(lists)), read: through(read, lists.children[0]) };
}

function keysWithinFrames(view: View, keys: readonly (Partial<SortKey> & Pick<SortKey, 'expression'>)[]): Column {
  const frames = frameOfEachRow(view);
  const parts = keys.map((key) => ({ ...key, column: view.read(key.expression), type: key.expression.type }));
  return encodeKeys([{ column: frames, type: INT }, ...parts], frames.length);
}

function accumulateFrames({ starts, ends, args }: AggregateInput, how: Accumulating, call: AggregateCall): Column {
  const counts = kernels.frameSizes(starts, ends);
  if (!how.accumulation) return how.finish(counts, counts, call);
  const { kind, variant, inOrder, width } = how.accumulation(call);
  const [x, y = x] = how.operands?.(args, call) ?? args;
  return how.finish(kernels.accumulateFrames(kind, variant, inOrder, starts, ends, x, y, width), counts, call);
}

function aggregateFrames(all: View, call: AggregateCall, ranks: Ranks, overlaps: boolean): Column {
  const definition = definitionOf(call);
  const byArguments = call.args.map((expression) => ({ expression }));
  const isDistinct = call.distinct || definition.distinct;
  const order = call.order.length || !definition.sorted ? call.order : byArguments;
  let view = onlyFlagged(all, countedRows(all.read, call));
  if (overlaps && (isDistinct || order.length)) view = endToEnd(view, call);
  if (isDistinct) view = onlyFlagged(view, namesItself(firstOfKeys(keysWithinFrames(view, byArguments))));
  if (order.length) view = { ...view, read: through(view.read, sortedByKeys(keysWithinFrames(view, order))) };
  const { starts, ends, read } = view;
  const given = definition.needsWindow ? call.args.map(all.read) : [];
  const input = { starts, ends, ranks, args: call.args.map(read), given };
  if (definition.accumulating) return accumulateFrames(input, definition.accumulating, call);
  return definition.pick
    ? gather(input.args[0], definition.pick(input, call))
    : (definition.run?.(input, call) as Column);
}

function windowFrames({ frame, over }: WindowCall, read: Reader, { partitions, peers }: Ranks): Frames {
  const ofEachRow = (offsets: Column): Frames =>
    pickFrames(framesBetween(offsets), frameOfEachRow(framesBetween(offsets)));
  const partition = ofEachRow(partitions);
  const keysOf = (expression: Expression): Column =>
    encodeKeys([{ ...over.order[0], column: read(expression), type: expression.type }], partition.starts.length);
  const boundsOf = (bound: Bound, side: keyof Frames, ends: Column): Column => {
    const { starts } = partition;
    switch (bound.kind) {
      case 'unbounded':
        return partition[side];
      case 'peers':
        return ofEachRow(peers)[side];
      case 'rows':
        return kernels.offsetBounds(starts, ends, bound.offset + Number(side === 'ends'));
      case 'range':
        return kernels.rangeBounds(starts, ends, keysOf(bound.key), keysOf(bound.edge), side === 'ends');
    }
  };
  const ends = boundsOf(frame[1], 'ends', partition.ends);
  const starts = boundsOf(frame[0], 'starts', ends);
  return { starts, ends: kernels.clampEnds(starts, ends) };
}

/** One value for each group of an aggregation, or for each row of a window. */
export function runAggregate(call: Aggregation | WindowCall, read: Reader, ranks: Ranks): Column {
  if (call.kind === 'window' && !call.frame.every((bound) => bound.kind === 'unbounded'))
    return aggregateFrames({ ...windowFrames(call, read, ranks), read }, call, ranks, true);
  const groups = framesBetween(ranks.partitions);
  const values = aggregateFrames({ ...groups, read }, call, ranks, false);
  return call.kind === 'window' ? gather(values, frameOfEachRow(groups)) : values;
}
