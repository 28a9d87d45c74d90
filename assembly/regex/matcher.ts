// A backtracking matcher, with its choices on a stack of its own.
import { byteAt, CASE_BIT } from '../core/ascii';
import { at, bytesEqual, put } from '../core/bytes';
import { hasAscii, hasWide } from '../text/character-set';
import { isAtAnchor, isAtBoundary } from './anchors';
import { Program, UNBOUNDED } from './program';
import { findInClass, isIn, nextCharacter, nextStart, previousCharacter, previousStart, skipRun } from './scan';
import { FRAME_SIZE, Search } from './state';
import { Anchor, Fault, Op } from './kinds';

/** @inline */
function operand(instruction: usize, index: i32): usize {
  return at<usize>(instruction, index);
}

/** @inline */
function push(search: Search, height: usize, instruction: usize, cursor: usize, spare: usize): usize {
  const frame = search.stack + height;
  store<usize>(frame, instruction);
  store<usize>(frame, cursor, 4);
  store<usize>(frame, spare, 8);
  return height + FRAME_SIZE;
}

/**
 * Sets a register until backtracking passes here.
 * @inline
 */
function assign(search: Search, height: usize, register: usize, value: usize): usize {
  const raised = push(search, height, 0, register, load<usize>(register));
  store<usize>(register, value);
  return raised;
}

/**
 * A guard is the set of characters that what follows can start with, or 0 for no guard.
 * @inline
 */
function passes(base: usize, guard: usize, cursor: usize, end: usize): bool {
  if (guard == 0) return true;
  return cursor < end && (byteAt(cursor) < 0x80 ? hasAscii(base + guard, byteAt(cursor)) : hasWide(base + guard));
}

function equalsIgnoringCase(a: usize, b: usize, size: usize): bool {
  for (let index: usize = 0; index < size; index++) {
    const difference = byteAt(a + index) ^ byteAt(b + index);
    if (difference && (difference != CASE_BIT || (byteAt(a + index) | CASE_BIT) - 0x61 >= 26)) return false;
  }
  return true;
}

/**
 * The end of the match that starts at `cursor`, or 0. A case that holds continues, and one that fails breaks.
 * @inline
 */
function matchAt(search: Search, cursor: usize): usize {
  const base = changetype<usize>(search.program);
  const registers = search.registers;
  const end = search.end;
  let next = base + offsetof<Program>();
  let height: usize = 0;
  let spare: usize = 0;
  while (true) {
    const here = next;
    const first = operand(here, 1);
    const register = registers + 4 * first;
    next += 8;
    switch (load<Op>(here)) {
      case Op.Accept:
        return cursor;
      case Op.Fail:
        break;
      case Op.Byte:
        if (cursor == end || byteAt(cursor++) != u32(first)) break;
        continue;
      case Op.Text:
        if (operand(here, 2) > end - cursor || !bytesEqual(cursor, base + first, operand(here, 2))) break;
        cursor += operand(here, 2);
        next += 4;
        continue;
      case Op.One:
        if (cursor == end || !isIn(base + first, cursor)) break;
        cursor = nextCharacter(cursor);
        continue;
      case Op.Run: {
        const from = cursor;
        let count: usize = 0;
        for (; count < operand(here, 2) && cursor < end && isIn(base + first, cursor); count++)
          cursor = nextCharacter(cursor);
        search.steps -= count;
        if (count < operand(here, 2)) break;
        spare = cursor;
        if (operand(here, 3) == UNBOUNDED) cursor = skipRun(base + first, cursor, end);
        else
          for (; count < operand(here, 3) && cursor < end && isIn(base + first, cursor); count++)
            cursor = nextCharacter(cursor);
        search.steps -= (cursor - from) / 8;
        next += 8;
        continue;
      }
      case Op.GiveBack:
        for (; cursor > spare && !passes(base, first, cursor, end); search.steps--)
          cursor = max(previousCharacter(cursor), spare);
        if (cursor > spare) height = push(search, height, here, max(previousCharacter(cursor), spare), spare);
        continue;
      case Op.Allow:
        spare = first;
        continue;
      case Op.TakeMore:
        for (; spare > 0 && cursor < end && isIn(base + first, cursor); spare--, search.steps--) {
          if (passes(base, operand(here, 2), cursor, end)) {
            height = push(search, height, here, nextCharacter(cursor), spare - 1);
            break;
          }
          cursor = nextCharacter(cursor);
        }
        next += 4;
        continue;
      case Op.Fork:
        next += 4;
        if (passes(base, first, cursor, end)) height = push(search, height, base + operand(here, 2), cursor, 0);
        else next = base + operand(here, 2);
        continue;
      case Op.Repeat:
        next += 4;
        if (cursor == load<usize>(register)) continue;
        next = base + operand(here, 2);
        if (!mayGoOn(search, height)) return 0;
        continue;
      case Op.Jump:
        next = base + first;
        if (!mayGoOn(search, height)) return 0;
        continue;
      case Op.Note:
        store<usize>(register, cursor);
        continue;
      case Op.Mark:
        height = assign(search, height, register, cursor);
        continue;
      case Op.Copy:
        height = assign(search, height, register, at<usize>(registers, i32(operand(here, 2))));
        next += 4;
        continue;
      case Op.Reset:
        height = assign(search, height, register, 0);
        continue;
      case Op.Count: {
        const rounds = load<usize>(register);
        height = assign(search, height, register, rounds + 1);
        if (rounds < operand(here, 2)) next = base + operand(here, 4);
        else next = rounds < operand(here, 3) ? next + 16 : base + operand(here, 5);
        continue;
      }
      case Op.Visit: {
        const visit = search.visits + 4 * ((cursor - search.start) * search.program.memos + first);
        if (load<u32>(visit) == search.number) break;
        store<u32>(visit, search.number);
        continue;
      }
      case Op.Enter:
        store<usize>(register, height);
        store<usize>(register, cursor, 4);
        continue;
      case Op.Cut:
        height = load<usize>(register);
        continue;
      case Op.Rewind:
        cursor = load<usize>(register);
        continue;
      case Op.Meet:
        if (cursor != load<usize>(register)) break;
        continue;
      case Op.StepBack:
        for (spare = first; spare > 0 && cursor > search.start; spare--, search.steps--)
          cursor = previousStart(cursor, operand(here, 2) != 0);
        if (spare > 0) break;
        next += 4;
        continue;
      case Op.StepFurther:
        if (spare > 0 && cursor > search.start)
          height = push(search, height, here, previousStart(cursor, first != 0), spare - 1);
        continue;
      case Op.Anchor:
        if (first == Anchor.LastMatch) {
          if (cursor != search.lastEnd) break;
        } else if (!isAtAnchor(<Anchor>first, cursor, search.rowStart, search.start, end)) break;
        continue;
      case Op.Boundary:
        if (usize(isAtBoundary(cursor, search.start, end, base + operand(here, 2), base + operand(here, 3))) != first)
          break;
        next += 8;
        continue;
      case Op.Same: {
        const group = load<usize>(register);
        const size = load<usize>(register, 4) - group;
        if (group == 0 || size > end - cursor) break;
        search.steps -= size / 8;
        if (!(operand(here, 2) ? equalsIgnoringCase(group, cursor, size) : bytesEqual(group, cursor, size))) break;
        cursor += size;
        next += 4;
        continue;
      }
    }
    do {
      if (!mayGoOn(search, height) || height == 0) return 0;
      height -= FRAME_SIZE;
      next = load<usize>(search.stack + height);
      cursor = load<usize>(search.stack + height, 4);
      spare = load<usize>(search.stack + height, 8);
      if (next == 0) store<usize>(cursor, spare);
    } while (next == 0);
  }
}

/**
 * Every loop and every retry passes here, so this is where time and memory are bounded.
 * @inline
 */
function mayGoOn(search: Search, height: usize): bool {
  if (--search.steps < 0) search.fault = Fault.TooManySteps;
  if (height > search.stackRoom) search.growStack(height);
  return search.fault == Fault.None;
}

/** Finds the row's next match, as `Matcher.find` does, and leaves it in the groups. */
export function findNext(search: Search): bool {
  const program = search.program;
  const base = changetype<usize>(program);
  const end = search.end;
  for (let group = 1; group <= program.groups; group++) put<u64>(search.registers, group, 0);
  search.number++;
  for (let start = search.next; start <= end && search.fault == Fault.None;) {
    if (program.anchored) {
      if (start != search.start) return false;
    } else if (program.firstSet) {
      start = findInClass(base + program.firstSet, start, end);
      if (start == end) return false;
    }
    const matchEnd = matchAt(search, start);
    if (matchEnd) {
      put<usize>(search.registers, 0, start);
      put<usize>(search.registers, 1, matchEnd);
      search.lastEnd = matchEnd;
      search.next = matchEnd > start ? matchEnd : nextStart(start, true);
      return true;
    }
    // A later start in the opening run could end it only where this one has already tried.
    if (program.leadingRun) start = skipRun(base + program.leadingRun, start, end);
    start = nextStart(start, program.triesHalves != 0);
  }
  return false;
}
