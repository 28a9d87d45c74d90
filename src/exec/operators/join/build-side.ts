// One side of a join, held and indexed by its keys.
import { type Column, filledColumn } from '../../../columns/column.js';
import { not } from '../../../columns/flags.js';
import { compare, type KeyColumn } from '../../../columns/keys.js';
import { constantOf } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import { type Expression, literal, type Reference } from '../../../sql/expressions/expression.js';
import { comparison } from '../../../sql/functions/logic/comparison.js';
import { BIGINT, BOOLEAN, INT } from '../../../types/data-type.js';
import { at } from '../../../types/errors.js';
import type { Job } from '../../pipeline/job.js';
import { asColumns, type Pipelines, withOperators } from '../../pipeline/pipeline.js';
import { filterCall } from '../filter.js';
import { HeldRows } from '../hold/held-rows.js';
import { buildKeyIndex, type KeyIndex } from './key-index.js';
import { probeCall, type Probing } from './operators.js';

export class BuildSide {
  private matchCounts: Column | undefined;

  private constructor(
    readonly rows: HeldRows,
    /** The keys as columns of the rows, and their values. */
    readonly keys: readonly Reference[],
    readonly values: readonly KeyColumn[],
    readonly index: KeyIndex,
    private readonly place: string,
  ) {}

  static async of(
    source: Pipelines,
    columns: readonly Reference[],
    given: readonly Expression[],
    place: string,
    job: Job,
  ): Promise<BuildSide> {
    const [pipelines, keys] = asColumns(source, given, place);
    const rows = await HeldRows.of(pipelines, [...columns, ...keys], job);
    const values = await rows.gatherDecoded(keys, place, job);
    return new BuildSide(
      rows,
      keys,
      values,
      at(place, () => buildKeyIndex(values, rows.length, rows.memory)),
      place,
    );
  }

  /** For a probe that is to count each key's matches. */
  get counts(): Column {
    return (this.matchCounts ??= this.rows.memory.keep(() => filledColumn(this.rows.length, 8, 0)));
  }

  /** Flags the rows that a probe has counted a match for, or with `wanted` false the others. */
  matched(wanted = true): Column {
    const { counts } = this;
    return this.rows.memory.keep(() => {
      const unmatched = compare('equal', counts, constantOf(0n, BIGINT, counts.length), BIGINT);
      const flags = wanted ? not(unmatched) : unmatched;
      return this.index.isUnique ? flags : kernels.gatherFixed(flags, this.index.groupIds);
    });
  }

  /** The rows with one more column, which holds each one's match. */
  probe(pipelines: Pipelines, settings: Omit<Probing, 'index' | 'place'>): [Pipelines, Reference] {
    const [call, match] = probeCall({ ...settings, index: this.index, place: this.place });
    return [withOperators(pipelines, call), match];
  }

  /** The rows that have a match, or with `wanted` false those that have none. */
  filter(source: Pipelines, settings: Omit<Probing, 'index' | 'place'>, wanted = true): Pipelines {
    const [pipelines, match] = this.probe(source, settings);
    const condition = comparison(BOOLEAN, [match, literal(this.rows.length, INT)], wanted ? '<' : '=');
    return withOperators(pipelines, filterCall({ condition, place: this.place }));
  }
}
