// One way to work an aggregate out over frames, whether they are groups, or grow, slide or shrink.
import { allocate, allocateRecord, checkedSize } from '../core/arena';
import { Column } from '../core/column';

/** A frame whose start has moved is added up afresh if it has at most this many rows. */
export const FEW_ROWS = 8;
/** The same where the order of the rows shows in the result: Spark always adds afresh, in quadratic time. */
export const MAX_ROWS_IN_ORDER = 1024;

/** What a state reads and writes. No row of the inputs is null. */
@unmanaged
export class Operands {
  x: Column;
  y: Column;
  result: Column;
  /** Which of a state's aggregates is wanted. */
  variant: i32;

  static create(x: Column, y: Column, result: Column, variant: i32): Operands {
    const operands = allocateRecord<Operands>();
    operands.x = x;
    operands.y = y;
    operands.result = result;
    operands.variant = variant;
    return operands;
  }
}

/** @inline */
export function clearState<State>(state: State): State {
  for (let offset: usize = 0; offset < offsetof<State>(); offset += 8) store<u64>(changetype<usize>(state) + offset, 0);
  return state;
}

/** @inline */
export function stateAt<State>(states: usize, index: i32): State {
  return changetype<State>(states + usize(index) * offsetof<State>());
}

function widestFrame(starts: Column, ends: Column): i32 {
  let widest = 0;
  for (let frame = 0; frame < starts.length; frame++)
    widest = max(widest, ends.get<i32>(frame) - starts.get<i32>(frame));
  return widest;
}

/**
 * A State is 64-bit fields that start at zero, with `add(operands, row)`, `append(operands, laterState)` and `emit(operands, frame)`.
 *
 * `tail` holds the rows from `pivot` up to `reached`. When a wide frame's start passes the pivot, the pivot jumps to the
 * frame's end, and each row before it gets the state from itself up to there. So every row is added about twice.
 */
export function overFrames<State>(operands: Operands, starts: Column, ends: Column, longestAfresh: i32): Column {
  const tail = clearState<State>(allocateRecord<State>());
  let heads: usize = 0;
  let pivot = 0;
  let reached = 0;
  const whole = allocateRecord<State>();
  for (let frame = 0; frame < starts.length; frame++) {
    const start = starts.get<i32>(frame);
    const end = ends.get<i32>(frame);
    if (start != pivot && (end - start <= longestAfresh || start >= reached)) {
      pivot = reached = start;
      clearState<State>(tail);
    } else if (start > pivot) {
      if (!heads) heads = allocate(checkedSize(u64(widestFrame(starts, ends) + 1) * offsetof<State>()));
      pivot = reached = end;
      clearState<State>(tail);
      clearState<State>(stateAt<State>(heads, 0));
      for (let count = 1; count <= end - start; count++) {
        const head = clearState<State>(stateAt<State>(heads, count));
        head.add(operands, pivot - count);
        head.append(operands, stateAt<State>(heads, count - 1));
      }
    }
    for (; reached < end; reached++) tail.add(operands, reached);
    if (start < pivot) {
      clearState<State>(whole).append(operands, stateAt<State>(heads, pivot - start));
      whole.append(operands, tail);
    }
    (start < pivot ? whole : tail).emit(operands, frame);
  }
  return operands.result;
}
