// The accumulators, for the frames of a window and for the groups of an aggregation that streams. There, `states` is a
// column with one state for each group, which starts as zeros.
import { at } from '../core/bytes';
import { Column } from '../core/column';
import { FEW_ROWS, MAX_ROWS_IN_ORDER, Operands, overFrames, stateAt } from './accumulate';
import { Accumulator } from './kinds';
import { CoMoments, Moments } from './moments';
import { Bits, DecimalSum, DoubleSum, IntegerSum } from './totals';

const enum Action {
  Measure,
  Add,
  Merge,
  Emit,
  Frames,
  FramesInOrder,
}

function addRows<State>(operands: Operands, states: usize, groups: Column): void {
  for (let row = 0, length = groups.length, ids = groups.values; row < length; row++)
    stateAt<State>(states, at<i32>(ids, row)).add(operands, row);
}

function mergeRows<State>(operands: Operands, states: usize, groups: Column): void {
  for (let row = 0; row < groups.length; row++)
    stateAt<State>(states, groups.get<i32>(row)).append(operands, stateAt<State>(operands.x.values, row));
}

function emitAll<State>(operands: Operands, states: Column): void {
  for (let group = 0; group < states.length; group++) stateAt<State>(states.values, group).emit(operands, group);
}

/** Gives the size of a state. */
function actOn<State>(action: Action, operands: Operands, first: Column, second: Column): i32 {
  if (action == Action.Add) addRows<State>(operands, first.values, second);
  else if (action == Action.Merge) mergeRows<State>(operands, first.values, second);
  else if (action == Action.Emit) emitAll<State>(operands, first);
  else if (action != Action.Measure)
    overFrames<State>(operands, first, second, action == Action.Frames ? FEW_ROWS : MAX_ROWS_IN_ORDER);
  return i32(offsetof<State>());
}

function act(kind: Accumulator, action: Action, operands: Operands, first: Column, second: Column): i32 {
  if (kind == Accumulator.IntegerSum) return actOn<IntegerSum>(action, operands, first, second);
  if (kind == Accumulator.DoubleSum) return actOn<DoubleSum>(action, operands, first, second);
  if (kind == Accumulator.DecimalSum) return actOn<DecimalSum>(action, operands, first, second);
  if (kind == Accumulator.Bits) return actOn<Bits>(action, operands, first, second);
  if (kind == Accumulator.Moments) return actOn<Moments>(action, operands, first, second);
  return actOn<CoMoments>(action, operands, first, second);
}

export function stateSize(kind: Accumulator): i32 {
  const none = Column.of<u8>(0);
  return act(kind, Action.Measure, Operands.create(none, none, none, 0), none, none);
}

/** Adds each row of `x` and `y` to the state of its group. An accumulator of one column ignores `y`. */
export function accumulate(
  kind: Accumulator,
  variant: i32,
  states: Column,
  groups: Column,
  x: Column,
  y: Column,
): void {
  act(kind, Action.Add, Operands.create(x, y, x, variant), states, groups);
}

/** Adds each of the `later` states to the state of its group. */
export function mergeStates(kind: Accumulator, states: Column, groups: Column, later: Column): void {
  act(kind, Action.Merge, Operands.create(later, later, later, 0), states, groups);
}

export function emitStates(kind: Accumulator, variant: i32, states: Column, width: i32): Column {
  const result = Column.ofWidth(states.length, width);
  act(kind, Action.Emit, Operands.create(states, states, result, variant), states, states);
  return result;
}

/** A result for each frame. With `inOrder`, the order in which rows are added shows in the result. */
export function accumulateFrames(
  kind: Accumulator,
  variant: i32,
  inOrder: bool,
  starts: Column,
  ends: Column,
  x: Column,
  y: Column,
  width: i32,
): Column {
  const result = Column.ofWidth(starts.length, width);
  act(kind, inOrder ? Action.FramesInOrder : Action.Frames, Operands.create(x, y, result, variant), starts, ends);
  return result;
}
