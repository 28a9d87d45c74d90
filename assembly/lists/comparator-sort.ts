// Sorting many lists at once by a comparator that only the caller can work out. Each round asks
// whether `firsts` precede `seconds`, and the next one is given the answers. `order` holds element numbers.
import { allocateArray, allocateRecord } from '../core/arena';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';

const enum Stage {
  Starting,
  Rising,
  Falling,
  Inserting,
}

/** A short stretch of a list. It asks what Java's sort asks, so that even a careless comparator gives Spark's order. */
@unmanaged
class Run {
  start: i32;
  end: i32;
  /** All before this place is sorted. */
  next: i32;
  /** The element at `next` belongs between these places. */
  low: i32;
  high: i32;
  stage: Stage;
  following: Run | null;

  /** The place of the element that the one at `next` is compared with. */
  get rival(): i32 {
    return this.stage == Stage.Inserting ? middle(this.low, this.high) : this.next - 1;
  }

  hear(order: Column, precedes: bool): void {
    if (this.stage == Stage.Inserting) {
      if (precedes) this.high = this.rival;
      else this.low = this.rival + 1;
      if (this.low < this.high) return;
      moveBack(order, this.next++, this.low);
    } else {
      if (this.stage == Stage.Starting) this.stage = precedes ? Stage.Falling : Stage.Rising;
      if (precedes == (this.stage == Stage.Falling) && ++this.next < this.end) return;
      if (this.stage == Stage.Falling) reverse(order, this.start, this.next - 1);
      this.stage = Stage.Inserting;
    }
    this.low = this.start;
    this.high = this.next;
  }
}

/** @inline */
function middle(low: i32, high: i32): i32 {
  return (low + high) >>> 1;
}

function moveBack(order: Column, from: i32, to: i32): void {
  const element = order.get<i32>(from);
  for (let position = from; position > to; position--) order.set<i32>(position, order.get<i32>(position - 1));
  order.set<i32>(to, element);
}

function reverse(order: Column, first: i32, last: i32): void {
  for (; first < last; first++, last--) {
    const element = order.get<i32>(first);
    order.set<i32>(first, order.get<i32>(last));
    order.set<i32>(last, element);
  }
}

/** Cuts lists into runs of at most `size`. The result is the head of a chain of those that need sorting. */
export function startSortRuns(lists: Column, size: i32): usize {
  const head = allocateRecord<Run>();
  let last = head;
  for (let row = 0; row < lists.length; row++) {
    for (let start = lists.offset(row); start + 1 < lists.endOffset(row); start += size) {
      const run = allocateRecord<Run>();
      run.start = start;
      run.end = min(start + size, lists.endOffset(row));
      run.next = start + 1;
      run.stage = Stage.Starting;
      last.following = run;
      last = run;
    }
  }
  last.following = null;
  return changetype<usize>(head);
}

/** One round of sorting the runs. Returns the number of new questions. The first round has no answers. */
export function advanceSortRuns(runs: usize, order: Column, answers: Column, firsts: Column, seconds: Column): i32 {
  let last = changetype<Run>(runs);
  let asked = 0;
  for (let heard = 0; last.following;) {
    const run = last.following!;
    if (answers.length) run.hear(order, answers.get<bool>(heard++));
    if (run.next == run.end) {
      last.following = run.following;
    } else {
      firsts.set<i32>(asked, order.get<i32>(run.next));
      seconds.set<i32>(asked++, order.get<i32>(run.rival));
      last = run;
    }
  }
  return asked;
}

/**
 * Starts to merge pairs of sorted runs of `size`: each element of a second run searches the first.
 * The result holds, for each place, the least and the greatest place that its element may belong at.
 */
export function startSortMerge(lists: Column, size: i32): usize {
  const bounds = allocateArray<u64>(i32(lists.totalSize));
  for (let row = 0; row < lists.length; row++) {
    for (let position = lists.offset(row); position < lists.endOffset(row); position++) {
      const index = position - lists.offset(row);
      const runStart = position - (index & (size - 1));
      put<i32>(bounds, 2 * position, runStart - (index & size));
      put<i32>(bounds, 2 * position + 1, runStart);
    }
  }
  return bounds;
}

/** One round of all searches, in the manner of `advanceSortRuns`. */
export function advanceSortMerge(bounds: usize, order: Column, answers: Column, firsts: Column, seconds: Column): i32 {
  let asked = 0;
  for (let position = 0, heard = 0; position < order.length; position++) {
    let low = at<i32>(bounds, 2 * position);
    let high = at<i32>(bounds, 2 * position + 1);
    if (answers.length && low < high) {
      if (answers.get<bool>(heard++)) high = middle(low, high);
      else low = middle(low, high) + 1;
      put<i32>(bounds, 2 * position, low);
      put<i32>(bounds, 2 * position + 1, high);
    }
    if (low < high) {
      firsts.set<i32>(asked, order.get<i32>(position));
      seconds.set<i32>(asked++, order.get<i32>(middle(low, high)));
    }
  }
  return asked;
}

/** The merged order. It holds every element once, even if the comparator contradicted itself. */
export function finishSortMerge(bounds: usize, order: Column, lists: Column, size: i32): Column {
  const merged = Column.of<i32>(order.length);
  for (let row = 0; row < lists.length; row++) {
    for (let start = lists.offset(row); start < lists.endOffset(row); start += 2 * size) {
      const end = min(start + 2 * size, lists.endOffset(row));
      const half = min(start + size, end);
      for (let target = start, left = start, right = half; target < end; target++) {
        const takesRight = right < end && at<i32>(bounds, 2 * right) <= left;
        merged.set<i32>(target, order.get<i32>(takesRight ? right++ : left++));
      }
    }
  }
  return merged;
}
