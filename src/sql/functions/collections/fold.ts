// Folding arrays: each step takes the next element of every array that still has one.
import type { Column } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { not, validFlags } from '../../../columns/flags.js';
import { interleave, type Placement } from '../../../columns/interleave.js';
import { allRows, flaggedRows, gather, type Rows } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { withOwner, withScratch } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { newOwner, releasePages } from '../../../memory/pages.js';
import { INT } from '../../../types/data-type.js';
import { evaluate, evaluateWhere } from '../../expressions/evaluate.js';
import { type Closure, closureOf, lambdaOperation } from './lambdas.js';
import { elementsOf, nullWith } from './lists.js';

/** After this many steps only the accumulators are kept, so that memory does not grow with the steps. */
const STEPS_PER_LEG = 64;

/** The accumulators of all rows after one more leg, which starts at the index `first`. */
function foldLeg(lists: Column, initial: Column, first: number, merge: Closure): Column {
  const finished: Placement[] = [];
  let rows: Rows = allRows(lists.length);
  let values = initial;
  for (let index = first; index < first + STEPS_PER_LEG; index++) {
    let places = kernels.elementsAt(lists, rows, constantOf(index, INT, rows.length), false);
    if (places.validity) {
      const [open, done] = [flaggedRows(validFlags(places)), flaggedRows(not(validFlags(places)))];
      if (open.length === 0) break;
      finished.push({ values: gather(values, done), rows: gather(rows, done) });
      rows = { ...gather(rows, open), distinct: true };
      [values, places] = [gather(values, open), gather({ ...places, validity: 0 }, open)];
    }
    values = merge(rows, [values, gather(elementsOf(lists), places)]);
  }
  return interleave([...finished, { values, rows }], lists.length);
}

function foldAll(lists: Column, initial: Column, merge: Closure): Column {
  const longest = kernels.longestList(lists);
  if (longest <= STEPS_PER_LEG) return foldLeg(lists, initial, 0, merge);
  const owners = [newOwner(), newOwner()];
  try {
    let values = initial;
    for (let first = 0; first < longest; first += STEPS_PER_LEG) {
      values = withScratch(() => {
        const folded = foldLeg(lists, values, first, merge);
        return withOwner(owners[0], () => concat([folded]));
      });
      releasePages(owners.reverse()[0]);
    }
    return concat([values]);
  } finally {
    owners.forEach(releasePages);
  }
}

/** The arguments are an array, the first accumulator, and the body that merges an accumulator and an element. */
export const fold = lambdaOperation('fold', (call, batch) => {
  const lists = evaluate(call.args[0], batch);
  const initial = evaluateWhere(call.args[1], batch, validFlags(lists));
  return nullWith(foldAll(lists, initial, closureOf(call, batch)), [lists]);
});
