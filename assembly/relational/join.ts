// The pairs of a join. `matches` lists the table's rows by group id; an input row whose group id lies past
// those lists has no match, and with `outer` pairs with a null. Counts of pairs may pass 32 bits.
import { Column } from '../core/column';

/** @inline */
function pairCount(groupId: i32, matches: Column, outer: bool): i32 {
  return groupId < matches.length ? i32(matches.size(groupId)) : i32(outer);
}

export function countJoinPairs(groupIds: Column, matches: Column, outer: bool): f64 {
  let total: i64 = 0;
  for (let row = 0; row < groupIds.length; row++) total += pairCount(groupIds.get<i32>(row), matches, outer);
  return f64(total);
}

/** Fills `inputRows` with the pairs from number `first` on, and returns the table's rows for them. */
export function joinPairs(groupIds: Column, matches: Column, outer: bool, first: f64, inputRows: Column): Column {
  const members = matches.child!;
  const tableRows = Column.of<i32>(inputRows.length);
  let skipped = i64(first);
  for (let row = 0, written = 0; written < inputRows.length; row++) {
    const groupId = groupIds.get<i32>(row);
    const count = pairCount(groupId, matches, outer);
    let match = i32(min<i64>(skipped, count));
    skipped -= match;
    for (; match < count && written < inputRows.length; match++, written++) {
      inputRows.set<i32>(written, row);
      tableRows.set<i32>(written, groupId < matches.length ? members.get<i32>(matches.offset(groupId) + match) : 0);
      if (groupId >= matches.length) tableRows.setNull(written);
    }
  }
  return tableRows;
}
