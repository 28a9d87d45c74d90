// The part of an aggregation that runs on any thread: a morsel's own groups, and what each call keeps of them.
import { type Column, dictionaryOf, filledColumn, fixedColumn } from '../../../columns/column.js';
import { keptCopy } from '../../../columns/concat.js';
import { codesOf } from '../../../columns/dictionary.js';
import { fillNulls } from '../../../columns/interleave.js';
import { type Groups, groupsOf } from '../../../columns/key-table.js';
import { allRows, expand, flaggedRows, gather } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { withOwner, withScratch } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import type { Owner } from '../../../memory/pages.js';
import { portable } from '../../../platform/portable.js';
import type { Accumulating } from '../../../sql/aggregates/definition.js';
import { countedRows, definitionOf, type Reader } from '../../../sql/aggregates/run.js';
import { type Aggregation, callInputs } from '../../../sql/expressions/deferred.js';
import type { ColumnId, Expression } from '../../../sql/expressions/expression.js';
import { INT } from '../../../types/data-type.js';
import type { Morsel } from '../../pipeline/morsel.js';
import type { Consumer } from '../../pipeline/sink.js';
import type { CallInputs } from '../call-inputs.js';
import { keyColumns } from '../keys/tasks.js';
import { keptRows, pruned, type RetainedRows } from './retained.js';

/** For a call with a state of fixed size. All by the morsel's own group ids. */
export interface Accumulated {
  readonly counts: Column;
  /** Where partial states can be merged. */
  readonly states?: Column;
  /** Otherwise the rows themselves, to be added in their order. */
  readonly rows?: RetainedRows;
}

export interface PartialGroups {
  /** The key of each group. */
  readonly heads: Column;
  /** The columns that a group's first row stands for it with. */
  readonly carried: readonly Column[];
  readonly calls: readonly (Accumulated | RetainedRows)[];
}

interface Aggregating {
  readonly keys: readonly Expression[];
  readonly carried: readonly ColumnId[];
  readonly calls: readonly Aggregation[];
  readonly inputs: CallInputs;
  readonly place: string;
}

/** Undefined for a call that has to retain rows. */
export const accumulatingOf = (call: Aggregation): Accumulating | undefined =>
  call.distinct ? undefined : definitionOf(call).accumulating;

/** Groups by the codes of dictionaries, if all keys have one and they make few combinations. */
function groupsByCodes(morsel: Morsel, keys: readonly Expression[]): Omit<Groups, 'heads'> | undefined {
  let [codes, size]: [Column | undefined, number] = [undefined, 1];
  for (const key of keys) {
    const column = key.kind === 'column' ? morsel.stored(key.id) : undefined;
    const values = column && dictionaryOf(column)?.values;
    // One more code stands for null.
    if (!column || !values || (size *= values.length + 1) > morsel.length) return undefined;
    const own = fillNulls(codesOf(column), constantOf(values.length, INT, morsel.length));
    codes = codes ? kernels.combineCodes(codes, own, values.length + 1) : expand(own);
  }
  const ids = codes ? fixedColumn(morsel.length, 4) : filledColumn(morsel.length, 4, 0);
  return { ids, firstRows: codes ? { ...kernels.renumberCodes(codes, size, ids), distinct: true } : allRows(1) };
}

/** A dictionary may hold a value twice, so even rows with different codes have their keys compared. */
function groupRows(morsel: Morsel, { keys, place }: Aggregating, owner: Owner): Groups {
  const coded = groupsByCodes(morsel, keys);
  const distinct = coded ? morsel.select(coded.firstRows) : morsel;
  const groups = groupsOf(keyColumns(distinct, keys, place), distinct.length, (work) => withOwner(owner, work));
  if (!coded) return groups;
  const ids = groups.firstRows.length === distinct.length ? coded.ids : gather(groups.ids, coded.ids);
  return { ...groups, ids, firstRows: { ...gather(coded.firstRows, groups.firstRows), distinct: true } };
}

function countsOf(ids: Column, groupCount: number, owner: Owner): Column {
  const counts = withOwner(owner, () => filledColumn(groupCount, 8, 0));
  kernels.countGroupRows(counts, ids);
  return counts;
}

export const aggregating = portable(
  'aggregate',
  (settings: Aggregating): Consumer<PartialGroups> =>
    (morsel, { owner }) => {
      const { carried, calls, inputs, place } = settings;
      const { ids, firstRows, heads } = groupRows(morsel, settings, owner);
      const groupCount = firstRows.length;
      const read: Reader = (expression) =>
        expand(morsel.compute(inputs.expressions[inputs.indexes.get(expression) as number], place));
      let allCounts: Column | undefined;

      function accumulate(call: Aggregation, how: Accumulating): Accumulated {
        const flags = countedRows(read, call);
        const rows = flags && flaggedRows(flags);
        const [groups, ...args] = [ids, ...call.args.map(read)].map((column) => (rows ? gather(column, rows) : column));
        const counts = rows ? countsOf(groups, groupCount, owner) : (allCounts ??= countsOf(ids, groupCount, owner));
        if (!how.accumulation) return { counts };
        const { kind, variant, inOrder } = how.accumulation(call);
        const operands = how.operands?.(args, call) ?? args;
        if (inOrder) return { counts, rows: keptRows({ groups, inputs: operands }, owner) };
        const states = withOwner(owner, () => filledColumn(groupCount, kernels.stateSize(kind), 0));
        kernels.accumulate(kind, variant, states, groups, operands[0], operands[0]);
        return { counts, states };
      }

      const partials = calls.map((call) => {
        const [how, columns] = [accumulatingOf(call), callInputs(call).map(read)];
        return how
          ? accumulate(call, how)
          : withScratch(() => keptRows(pruned(call, { groups: ids, inputs: columns }, groupCount), owner));
      });
      const firsts = morsel.select(firstRows);
      return {
        heads: keptCopy(heads, owner),
        carried: carried.map((id) => firsts.using(id, (column) => keptCopy(column, owner))),
        calls: partials,
      };
    },
);
