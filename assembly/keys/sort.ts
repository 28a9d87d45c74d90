import { allocateArray, allocateRecord } from '../core/arena';
import { at, compareBytes, put } from '../core/bytes';
import { Column } from '../core/column';

const LONGEST_INSERTION_SORT = 12;

/** A stable merge sort of 32-bit items; `Order` has `precedes(a, b)`. `spare` has room for half of them. */
export function sortItems<Order>(order: Order, items: usize, count: i32, spare: usize): void {
  if (count <= LONGEST_INSERTION_SORT) {
    for (let next = 1; next < count; next++) {
      const item = at<u32>(items, next);
      let position = next;
      for (; position > 0 && order.precedes(item, at<u32>(items, position - 1)); position--) {
        put<u32>(items, position, at<u32>(items, position - 1));
      }
      put<u32>(items, position, item);
    }
    return;
  }
  const half = count >> 1;
  sortItems<Order>(order, items, half, spare);
  sortItems<Order>(order, items + usize(half) * 4, count - half, spare);
  // In nearly sorted items, only the last few of the left half need to move.
  let first = half;
  for (let step = 1; first > 0 && order.precedes(at<u32>(items, half), at<u32>(items, first - 1)); step *= 2)
    first = max(first - step, 0);
  for (let index = first; index < half; index++) put<u32>(spare, index, at<u32>(items, index));
  for (let left = first, right = half, target = first; left < half; target++) {
    const takesRight = right < count && order.precedes(at<u32>(items, right), at<u32>(spare, left));
    put<u32>(items, target, takesRight ? at<u32>(items, right++) : at<u32>(spare, left++));
  }
}

@unmanaged
class KeyOrder {
  keys: Column;

  @inline precedes(a: u32, b: u32): bool {
    const keys = this.keys;
    return compareBytes(keys.start(a), keys.size(a), keys.start(b), keys.size(b)) < 0;
  }
}

/** The numbers of the elements, with those of each list in the order of their keys. */
export function sortWithinLists(lists: Column, keys: Column): Column {
  const order = allocateRecord<KeyOrder>();
  order.keys = keys;
  const elements = Column.of<i32>(keys.length);
  for (let element = 0; element < keys.length; element++) elements.set<i32>(element, element);
  const spare = allocateArray<u32>(keys.length >> 1);
  for (let row = 0; row < lists.length; row++) {
    sortItems<KeyOrder>(order, elements.address(lists.offset(row)), i32(lists.size(row)), spare);
  }
  return elements;
}
