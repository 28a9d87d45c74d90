// Finds the rows that a filter may pass: by the statistics of row groups, then by Bloom filters, then by page indexes.
import { toValues } from '../../../columns/values.js';
import type { OutputRange } from '../../../exec/pipeline/operator.js';
import { guarded } from '../../../memory/arena.js';
import { type Bounds, mayMatch, type PartStatistics } from '../../../plan/pruning.js';
import type { PushedFilter } from '../../../plan/table-provider.js';
import { type ColumnId, type Expression, referencedIds } from '../../../sql/expressions/expression.js';
import { BOOLEAN } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { absentValues, hasBloomFilter } from './bloom-filter.js';
import type { PageLocation, RowGroupReader } from './row-group.js';
import type { FieldShape, LeafShape } from './shape.js';
import { boundsOf, groupStatistics, pageStatistics, type Statistics } from './statistics.js';

export class RowSkipper {
  /** The filter's columns that have statistics of their own. */
  private readonly leaves = new Map<ColumnId, LeafShape>();
  /** The values that the filter asks each to equal. */
  private readonly wanted = new Map<ColumnId, Set<Value>>();
  private readonly condition: Expression;

  constructor({ condition, ids }: PushedFilter, shapes: readonly FieldShape[]) {
    this.condition = condition;
    const named = new Set(referencedIds([condition]));
    shapes.forEach((shape, index) => {
      const id = ids[index];
      if (id !== undefined && named.has(id) && shape.kind === 'leaf') this.leaves.set(id, shape);
    });
    this.test(
      1,
      () => undefined,
      (id, value) => {
        if (this.leaves.has(id)) this.wanted.set(id, (this.wanted.get(id) ?? new Set()).add(value));
        return true;
      },
    );
  }

  /** Whether each group may match, by its statistics. */
  groupsThatMayMatch(groups: readonly RowGroupReader[]): boolean[] {
    return this.test(groups.length, (leaf) => groups.map((group) => groupStatistics(group, leaf)));
  }

  /** The ranges of a group's rows that may match. */
  async rangesOf(group: RowGroupReader): Promise<OutputRange[]> {
    const mayContain = await this.bloomFiltersOf(group);
    const pages = new Map<LeafShape, readonly (Statistics & PageLocation)[]>();
    for (const leaf of this.leaves.values()) {
      const whole = { ...groupStatistics(group, leaf), start: 0, end: 0, firstRow: 0, endRow: group.rowCount };
      pages.set(leaf, (await pageStatistics(group, leaf)) ?? [whole]);
    }
    // Columns end their pages at different rows, so the filter is tested on each stretch within one page of all.
    const starts = [...new Set([0, ...[...pages.values()].flat().map(({ firstRow }) => firstRow)])]
      .filter((row) => row < group.rowCount)
      .sort((a, b) => a - b);
    const statisticsOf = (leaf: LeafShape): Statistics[] => {
      const own = pages.get(leaf) ?? [];
      let position = 0;
      return starts.map((start) => {
        while (own[position].endRow <= start) position++;
        return own[position];
      });
    };
    const ranges: { start: number; length: number }[] = [];
    this.test(starts.length, statisticsOf, mayContain).forEach((matches, position, all) => {
      const length = (starts[position + 1] ?? group.rowCount) - starts[position];
      if (matches && all[position - 1]) ranges[ranges.length - 1].length += length;
      else if (matches) ranges.push({ start: starts[position], length });
    });
    return ranges;
  }

  private async bloomFiltersOf(group: RowGroupReader): Promise<(id: ColumnId, value: Value) => boolean> {
    const absent = new Map<ColumnId, Set<Value>>();
    for (const [id, values] of this.wanted) {
      const leaf = this.leaves.get(id) as LeafShape;
      if (hasBloomFilter(group, leaf)) absent.set(id, new Set(await absentValues(group, leaf, [...values])));
    }
    return (id, value) => !absent.get(id)?.has(value);
  }

  private test(
    length: number,
    statisticsOf: (leaf: LeafShape) => readonly Statistics[] | undefined,
    mayContain?: PartStatistics['mayContain'],
  ): boolean[] {
    return guarded(() => {
      const bounds = new Map<ColumnId, Bounds | undefined>();
      for (const [id, leaf] of this.leaves) {
        const statistics = statisticsOf(leaf);
        bounds.set(id, statistics && boundsOf(statistics, leaf));
      }
      return toValues(
        mayMatch(this.condition, { length, bounds: (id) => bounds.get(id), ...(mayContain && { mayContain }) }),
        BOOLEAN,
      ) as boolean[];
    });
  }
}
