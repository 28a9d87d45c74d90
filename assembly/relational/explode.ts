// The rows of an explode. With `outer`, an empty list gives one row, whose element is null.
import { Column } from '../core/column';

export function explodedCounts(lists: Column, outer: bool): Column {
  const counts = Column.of<i32>(lists.length);
  for (let row = 0; row < lists.length; row++) counts.set<i32>(row, max(i32(lists.size(row)), i32(outer)));
  return counts;
}

/** Each of the `count` new rows' element, numbered within its list or among those of all lists. */
export function explodedElements(lists: Column, outer: bool, count: i32, withinList: bool): Column {
  const elements = Column.of<i32>(count);
  let written = 0;
  for (let row = 0; row < lists.length; row++) {
    const size = i32(lists.size(row));
    const first = withinList ? 0 : lists.offset(row);
    for (let index = 0; index < size; index++) elements.set<i32>(written++, first + index);
    if (size == 0 && outer) {
      elements.set<i32>(written, 0);
      elements.setNull(written++);
    }
  }
  return elements;
}
