// Operators that give a row several times.
import { sliceFixed } from '../../columns/column.js';
import { expand, gather, type Rows } from '../../columns/select.js';
import { kernels } from '../../memory/kernels.js';
import { portable } from '../../platform/portable.js';
import type { Generation } from '../../sql/expressions/deferred.js';
import type { ColumnId, Reference } from '../../sql/expressions/expression.js';
import type { Operator, OperatorCall, OutputRange } from '../pipeline/operator.js';

type Exploding = Pick<Generation, 'outer' | 'numbered' | 'spread' | 'columns'> & { readonly lists: Reference };

const within = (rows: Rows, range: OutputRange | undefined): Rows =>
  range ? sliceFixed(rows, range.start, range.length) : rows;

const exploding = portable('explode', ({ lists: { id }, outer, numbered, spread, columns }: Exploding): Operator => ({
  countRows: (morsel) => kernels.sumCounts(kernels.explodedCounts(expand(morsel.column(id)), outer)),
  execute(morsel, range) {
    const lists = expand(morsel.column(id));
    const all = kernels.repeatRows(kernels.explodedCounts(lists, outer));
    const numbers = (withinList: boolean): Rows =>
      within(kernels.explodedElements(lists, outer, all.length, withinList), range);
    const [stored] = lists.children;
    const elements =
      !range && all.length === stored.length ? stored : gather(stored, { ...numbers(false), distinct: true });
    const added = [...(numbered ? [numbers(true)] : []), ...(spread ? elements.children : [elements])];
    return columns.reduce(
      (result, column, index) => result.add(column.id, () => added[index]),
      morsel.select(within(all, range)),
    );
  },
}));

export function explodeCall({ outer, numbered, spread, columns }: Generation, lists: Reference): OperatorCall {
  return { operator: exploding({ lists, outer, numbered, spread, columns }), reads: [lists], rows: 'repeated' };
}

const repeating = portable('repeat', (counts: ColumnId): Operator => ({
  countRows: (morsel) => kernels.sumCounts(morsel.column(counts)),
  execute: (morsel, range) => morsel.select(within(kernels.repeatRows(morsel.column(counts)), range)),
}));

/** Gives each row as many times as its count says. */
export const repeatCall = (counts: Reference): OperatorCall => ({
  operator: repeating(counts.id),
  reads: [counts],
  rows: 'repeated',
});
