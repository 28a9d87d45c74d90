// What a search works with.
import { allocate, allocateArray, allocateRecord, checkedSize } from '../core/arena';
import { copyOver, fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { longestRow } from '../text/likeness';
import { Program } from './program';
import { Fault } from './kinds';

/** A place to come back to: an instruction, a position and a spare word. Or 0, a register and its old value. */
export const FRAME_SIZE: usize = 12;
const LARGEST_STACK: usize = 128 << 20;
const STEPS_A_ROW: i64 = 50_000_000;
const STEPS_A_BYTE: i64 = 200;

@unmanaged
export class Search {
  program: Program;
  registers: usize;
  stack: usize;
  /** The stack grows once it is higher than this. */
  stackRoom: usize;
  /** For each memo and position, the number of the last search that came by. */
  visits: usize;
  number: u32;
  row: i32;
  rowStart: usize;
  start: usize;
  end: usize;
  /** Where the last match ended, and where the next may start. */
  lastEnd: usize;
  next: usize;
  steps: i64;
  /** After a fault nothing more is found, and `row` stays. */
  fault: Fault;

  static create(program: usize, text: Column): Search {
    const search = allocateRecord<Search>();
    search.program = changetype<Program>(program);
    search.registers = allocateArray<usize>(search.program.registers);
    search.stackRoom = 1024;
    search.stack = search.allocateStack();
    const visits = search.program.memos ? u64(search.program.memos) * u64(longestRow(text) + 1) * 4 : 0;
    search.visits = allocate(checkedSize(visits));
    fillOver(search.visits, 0, usize(visits));
    search.number = 0;
    search.fault = Fault.None;
    return search;
  }

  /** Turns to a row, from `start` on. False if it is null. */
  @inline begin(text: Column, row: i32, start: usize): bool {
    if (this.fault || !text.isValid(row)) return false;
    this.row = row;
    this.rowStart = text.start(row);
    this.start = this.lastEnd = this.next = start;
    this.end = text.end(row);
    this.steps = STEPS_A_ROW + STEPS_A_BYTE * i64(this.end - start);
    return true;
  }

  /** 0 if the group took no part in the match. */
  @inline groupStart(group: i32): usize {
    return load<usize>(this.registers + usize(group) * 8);
  }

  @inline groupEnd(group: i32): usize {
    return load<usize>(this.registers + usize(group) * 8, 4);
  }

  growStack(height: usize): void {
    if (height > LARGEST_STACK) this.fault = Fault.TooManyChoices;
    if (this.fault) return;
    this.stackRoom = min(height * 2, LARGEST_STACK);
    const stack = this.allocateStack();
    copyOver(stack, this.stack, height);
    this.stack = stack;
  }

  private allocateStack(): usize {
    return allocate(this.stackRoom + usize(this.program.instructions) * FRAME_SIZE);
  }
}
