// The input's rows that have a match in the table, or that have none. Either side may be the one that is held.
import type { SemiJoin } from '../../../plan/logical/plan.js';
import { inputKeys, tableKeys } from '../../../plan/logical/traverse.js';
import { type Expression, type Reference, reference } from '../../../sql/expressions/expression.js';
import { BOOLEAN } from '../../../types/data-type.js';
import type { Job } from '../../pipeline/job.js';
import { asColumns, type Pipelines, withMemory } from '../../pipeline/pipeline.js';
import { drain } from '../../pipeline/run.js';
import { BuildSide } from './build-side.js';
import { comparable, discarding, type Probing } from './operators.js';

const isColumn = (expression: Expression): expression is Reference => expression.kind === 'column';

/** The comparisons of a probe, or undefined if a row may have several to compare with, or a value needs a cast. */
async function comparisons(
  build: BuildSide,
  mine: readonly Expression[],
  theirs: readonly Expression[],
  place: string,
  job: Job,
): Promise<Probing['alsoEqual']> {
  if (mine.length === 0) return [];
  if (!build.index.isUnique || !mine.every(isColumn) || !theirs.every(isColumn)) return undefined;
  const values = await build.rows.gatherDecoded(theirs, place, job);
  const pairs = values.map(({ column, type }, index) => ({
    mine: mine[index],
    theirs: build.rows.memory.keep(() => comparable(column, type)),
  }));
  // A pair that differs in a fixed-width column is spared the comparison of its texts.
  return pairs.sort((a, b) => Number(a.theirs.width === 0) - Number(b.theirs.width === 0));
}

/** Takes the other values as part of the key, but only for the rows whose own keys match. */
async function byAllValues(
  plan: SemiJoin,
  input: BuildSide,
  table: Pipelines,
  keys: readonly Expression[],
  job: Job,
): Promise<Pipelines> {
  const { alsoEqual, anti, place } = plan;
  const [keyed, columns] = asColumns(table, keys, place);
  const candidates = input.filter(keyed, { keys: columns, counts: input.counts });
  const build = await BuildSide.of(candidates, [], [...columns, ...tableKeys(alsoEqual)], place, job);
  const [rows, only] = input.rows.with(input.matched(), BOOLEAN);
  const probing = { keys: [...input.keys, ...inputKeys(alsoEqual)], nullsMatch: true, only };
  return withMemory(build.filter(rows.lastPass, probing, !anti), build.rows);
}

export async function semiJoin(plan: SemiJoin, input: Pipelines, table: Pipelines, job: Job): Promise<Pipelines> {
  const { keys, alsoEqual, anti, place } = plan;
  const holdInput = (): Promise<BuildSide> =>
    BuildSide.of(input, plan.input.schema.map(reference), inputKeys(keys), place, job);
  if (plan.build !== 'input') {
    const build = await BuildSide.of(table, plan.table.schema.map(reference), tableKeys(keys), place, job);
    const pairs = await comparisons(build, inputKeys(alsoEqual), tableKeys(alsoEqual), place, job);
    if (!pairs) return byAllValues(plan, await holdInput(), build.rows.lastPass, build.keys, job);
    return withMemory(build.filter(input, { keys: inputKeys(keys), alsoEqual: pairs }, !anti), build.rows);
  }
  const build = await holdInput();
  const pairs = await comparisons(build, tableKeys(alsoEqual), inputKeys(alsoEqual), place, job);
  if (!pairs) return byAllValues(plan, build, table, tableKeys(keys), job);
  const [probed] = build.probe(table, { keys: tableKeys(keys), alsoEqual: pairs, counts: build.counts });
  await drain(probed, { passes: [], consume: discarding(undefined), combine: () => undefined }, job);
  return build.rows.where(build.matched(!anti), place);
}
