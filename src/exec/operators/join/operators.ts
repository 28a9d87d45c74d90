// The probe side of a join streams through these two operators: one finds each row's match, and one adds its columns.
import { type Column, decodedBytes, fixedColumn, sliceFixed } from '../../../columns/column.js';
import { decode } from '../../../columns/decode.js';
import { jointValidity, not, validFlags } from '../../../columns/flags.js';
import { keysOf } from '../../../columns/keys.js';
import { type Layout, nullsOf } from '../../../columns/layout.js';
import { allRows, expand, flaggedRows, gather, type Rows } from '../../../columns/select.js';
import { kernels } from '../../../memory/kernels.js';
import { portable } from '../../../platform/portable.js';
import { newReference } from '../../../sql/expressions/deferred.js';
import type { ColumnId, Expression, Reference } from '../../../sql/expressions/expression.js';
import { type DataType, INT, isFloating, isNested } from '../../../types/data-type.js';
import { at } from '../../../types/errors.js';
import type { Morsel } from '../../pipeline/morsel.js';
import type { Operator, OperatorCall, OutputRange } from '../../pipeline/operator.js';
import type { Consumer } from '../../pipeline/sink.js';
import { keyColumns } from '../keys/tasks.js';
import { type KeyIndex, probeKeyIndex } from './key-index.js';

export interface Probing {
  readonly index: KeyIndex;
  readonly keys: readonly Expression[];
  readonly place: string;
  /** Otherwise a row with a null key matches nothing. */
  readonly nullsMatch?: boolean;
  /** The keys of rows where this is false cannot fail, and must match nothing. */
  readonly only?: Reference;
  /** For an index of unique keys: columns that must be equal too, with their values on the build side. */
  readonly alsoEqual?: readonly { readonly mine: Reference; readonly theirs: Column }[];
  /** Takes the number of matches of each group id, in 64 bits. */
  readonly counts?: Column | undefined;
}

export const comparable = (column: Column, type: DataType): Column => (isNested(type) ? keysOf(column, type) : column);

/** Parts each row from a match whose values differ. A column is not read once no pair is left. */
function dropUnequal(morsel: Morsel, matches: Column, { index, alsoEqual = [] }: Probing): void {
  const pairs = kernels.takePairs(matches, index.groupIds.length);
  let { length } = pairs;
  for (const { mine, theirs } of alsoEqual) {
    if (length === 0) break;
    length = morsel.using(mine.id, (column) =>
      kernels.keepEqualPairs(
        { ...pairs, length },
        comparable(expand(decode(column)), mine.type),
        theirs,
        isFloating(mine.type),
      ),
    );
  }
  kernels.restorePairs(matches, { ...pairs, length });
}

const probing = portable('probe', (settings: Probing & { match: ColumnId }): Operator => ({
  execute(morsel) {
    const { index, keys, place, nullsMatch, only, alsoEqual, counts, match } = settings;
    const parts = keyColumns(morsel, keys, place, only && morsel.column(only.id));
    const matches = probeKeyIndex(index, parts, morsel.length);
    const valid = nullsMatch ? undefined : jointValidity(parts.map(({ column }) => column));
    if (valid) kernels.scatterSequence(matches, flaggedRows(not(valid)), index.groupIds.length, 0);
    if (alsoEqual?.length) at(place, () => dropUnequal(morsel, matches, settings));
    if (counts) kernels.countMatches(matches, counts);
    return morsel.add(match, () => matches);
  },
}));

/** Also gives the column that it adds: each row's group id, or the number of build rows if it has no match. */
export function probeCall(settings: Probing): [OperatorCall, Reference] {
  const { keys, only, alsoEqual = [] } = settings;
  const match = newReference(INT);
  const reads = [...keys, ...(only ? [only] : []), ...alsoEqual.map(({ mine }) => mine)];
  return [{ operator: probing({ ...settings, match: match.id }), reads, rows: 'same' }, match];
}

export interface Attaching {
  readonly match: Reference;
  readonly buildRows: number;
  /** The build rows by group id. Left out if each is the only one of its key. */
  readonly groups?: Column | undefined;
  /** A row without a match stays, with nulls. */
  readonly outer: boolean;
  readonly columns: ReadonlyMap<ColumnId, Column>;
  /** Columns to add that are all null. */
  readonly nulls?: ReadonlyMap<ColumnId, Layout>;
}

/** The probe rows and the build rows of the pairs in a range. */
function pairsOf(
  matches: Column,
  { buildRows, groups, outer }: Attaching,
  range: OutputRange | undefined,
): [Rows, Rows] {
  if (groups) {
    const rows = fixedColumn(range?.length ?? kernels.countJoinPairs(matches, groups, outer), 4);
    return [rows, kernels.joinPairs(matches, groups, outer, range?.start ?? 0, rows)];
  }
  const found = kernels.indicesToRows(matches, buildRows);
  const all = outer || !found.validity ? allRows(matches.length) : flaggedRows(validFlags(found));
  const rows = range ? sliceFixed(all, range.start, range.length) : all;
  return [rows, rows.length === matches.length ? found : gather(outer ? found : { ...found, validity: 0 }, rows)];
}

const attaching = portable('attach', (settings: Attaching): Operator => {
  const { match, buildRows, groups, outer, columns, nulls = [] } = settings;
  return {
    countRows(morsel) {
      const matches = morsel.column(match.id);
      if (groups) return kernels.countJoinPairs(matches, groups, outer);
      return outer ? morsel.length : kernels.countFlags(validFlags(kernels.indicesToRows(matches, buildRows)));
    },
    execute(morsel, range) {
      const [rows, found] = pairsOf(morsel.column(match.id), settings, range);
      const joined = morsel.select(rows);
      for (const [id, column] of columns) joined.add(id, () => gather(column, found));
      for (const [id, layout] of nulls) joined.add(id, () => nullsOf(layout, rows.length));
      return joined;
    },
  };
});

export function attachCall(settings: Attaching): OperatorCall {
  const bytes = [...settings.columns.values()].reduce((total, column) => total + decodedBytes(column), 0);
  const addedBytes = bytes / (settings.buildRows || 1);
  return {
    operator: attaching(settings),
    reads: [settings.match],
    rows: settings.groups ? 'repeated' : 'fewer',
    addedBytes,
  };
}

export const discarding = portable<undefined, Consumer<undefined>>('discard', () => () => undefined);
