// Values that did not fit are marked on the tape, where their row and their place can be found again.
import { Column } from '../core/column';
import { tokenAt } from './token';
import { Kind, Mark } from './kinds';

export function jsonKindFlags(tokens: Column, kinds: i32): Column {
  const flags = Column.of<u8>(tokens.length);
  for (let row = 0; row < tokens.length; row++) flags.set<u8>(row, u8(tokenAt(tokens, row).isAmong(kinds)));
  return flags;
}

/** Marks and counts the tokens that are not null, but gave a null. */
export function markJsonMisfits(tokens: Column, values: Column): i32 {
  let count = 0;
  for (let row = 0; row < tokens.length; row++) {
    if (values.isValid(row)) continue;
    const token = tokenAt(tokens, row);
    if (token.kind == Kind.Null || token.kind == Kind.Blank) continue;
    token.info |= Mark.Misfit;
    count++;
  }
  return count;
}

/** The first token within each value that has one of the marks, or null. */
export function firstJsonMarks(values: Column, marks: i32): Column {
  const found = Column.of<usize>(values.length);
  for (let row = 0; row < values.length; row++) {
    let token = tokenAt(values, row);
    const end = token.after;
    while (token != end && !(token.info & marks)) token = token.following;
    found.set<usize>(row, token.address);
    if (token == end) found.setNull(row);
  }
  return found;
}
