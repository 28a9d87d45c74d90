// The pairs of a join. `matches` lists the table's rows by leader; an input row whose leader lies past
// those lists has no match, and with `outer` pairs with a null. Counts of pairs may pass 32 bits.
import { Column } from '../core/column';

/** @inline */
function pairCount(leader: i32, matches: Column, outer: bool): i32 {
  return leader < matches.length ? i32(matches.size(leader)) : i32(outer);
}

export function countJoinPairs(leaders: Column, matches: Column, outer: bool): f64 {
  let total: i64 = 0;
  for (let row = 0; row < leaders.length; row++) total += pairCount(leaders.get<i32>(row), matches, outer);
  return f64(total);
}

/** Fills `inputRows` with the pairs from number `first` on, and returns the table's rows for them. */
export function joinPairs(leaders: Column, matches: Column, outer: bool, first: f64, inputRows: Column): Column {
  const members = matches.child!;
  const tableRows = Column.of<i32>(inputRows.length);
  let skipped = i64(first);
  for (let row = 0, written = 0; written < inputRows.length; row++) {
    const leader = leaders.get<i32>(row);
    const count = pairCount(leader, matches, outer);
    let match = i32(min<i64>(skipped, count));
    skipped -= match;
    for (; match < count && written < inputRows.length; match++, written++) {
      inputRows.set<i32>(written, row);
      tableRows.set<i32>(written, leader < matches.length ? members.get<i32>(matches.offset(leader) + match) : 0);
      if (leader >= matches.length) tableRows.setNull(written);
    }
  }
  return tableRows;
}
