// Runs a plan. Each operator is told which columns are wanted of it, so others are neither read nor computed.
import type { Aggregate, Attribute, Explode, Join, Limit, Plan, Project, Scan, Sort, Window } from '../plan/plan.js';
import {
  type Aggregation,
  inputsOf,
  sortExpressions,
  callInputs,
  type WindowCall,
} from '../sql/expressions/deferred.js';
import {
  anyPart,
  type ColumnId,
  type Expression,
  partsOf,
  type Reference,
  reference,
  referencedIds,
  ROW_NUMBER,
} from '../sql/expressions/expression.js';
import { operationOf } from '../sql/expressions/operation.js';
import { quoteName } from '../types/errors.js';
import type { Chunk } from './chunk.js';
import { drain, type Flow, flowOf } from './flow.js';
import { HeldRows } from './held-rows.js';
import type { Job } from './job.js';
import { joined, type JoinSide } from './join.js';
import { inputKeys, onePerKey, tableKeys, timeline, upsert } from './keyed.js';
import { limited } from './limit.js';
import { lookedUp } from './lookup.js';
import { numbered } from './row-numbers.js';
import { semiJoin } from './semi-join.js';
import { sorted } from './sort.js';
import { type Stage, stageExpressions, stageResults } from './stages.js';
import { aggregated, windowed } from './summaries.js';

type Wanted = ReadonlyMap<ColumnId, Reference>;

/** Adds the columns that the expressions name. */
function alsoWanting(wanted: Iterable<Reference>, expressions: readonly Expression[] = []): Map<ColumnId, Reference> {
  const named = [...partsOf(expressions)].filter((part): part is Reference => part.kind === 'column' && part.id > 0);
  return new Map([...wanted, ...named].map((column) => [column.id, column]));
}

function without(wanted: Wanted, ids: readonly ColumnId[]): Reference[] {
  const dropped = new Set(ids);
  return [...wanted.values()].filter(({ id }) => !dropped.has(id));
}

async function* read({ source, schema }: Scan, wanted: Wanted, job: Job): AsyncGenerator<Chunk> {
  const indexes = schema.flatMap(({ id }, index) => (wanted.has(id) ? [index] : []));
  for await (const { length, columns } of source.read(indexes, job)) {
    if (length)
      yield { length, columns: new Map(indexes.map((index, position) => [schema[index].id, [columns[position]]])) };
  }
}

/** Such a column is computed for all rows that reach its step: its losses count, or its values depend on the rows. */
const cannotWait = anyPart(
  (part) => part.kind === 'call' && (part.onFailure === 'report' || operationOf(part).volatile === true),
);

async function project(plan: Project, wanted: Wanted, job: Job): Promise<Flow> {
  const computed = plan.computed.filter(({ id }) => wanted.has(id));
  const flow = await open(
    plan.input,
    alsoWanting(
      without(
        wanted,
        computed.map(({ id }) => id),
      ),
      computed.map(({ expression }) => expression),
    ),
    job,
  );
  const definitions = new Map(flow.definitions);
  for (const { id, name, expression } of computed)
    definitions.set(id, {
      expression,
      place: `${plan.place}, column ${quoteName(name)}`,
      needs: referencedIds([expression]),
    });
  const ids = computed.filter(({ expression }) => cannotWait(expression)).map(({ id }) => id);
  return { ...flow, definitions, stages: ids.length ? [...flow.stages, { kind: 'compute', ids }] : flow.stages };
}

async function withStage(input: Plan, stage: Stage, wanted: Wanted, job: Job): Promise<Flow> {
  const flow = await open(input, alsoWanting(wanted.values(), stageExpressions(stage)), job);
  return { ...flow, stages: [...flow.stages, stage] };
}

async function explode({ input, generation, place }: Explode, wanted: Wanted, job: Job): Promise<Flow> {
  const stage: Stage = { kind: 'explode', generation, place };
  const carried = without(wanted, stageResults(stage));
  const flow = await open(input, alsoWanting(carried, [generation.lists]), job);
  // Computed now, a column is worked out once for each row, not for each element.
  const ids = carried.map(({ id }) => id).filter((id) => flow.definitions.has(id));
  return { ...flow, stages: [...flow.stages, { kind: 'compute', ids }, stage] };
}

/** Each wanted column once, though a schema may hold it under several names. */
function wantedOf(columns: readonly Attribute[], wanted: Wanted): Attribute[] {
  return [...new Map(columns.filter(({ id }) => wanted.has(id)).map((column) => [column.id, column])).values()];
}

async function sort(plan: Sort, wanted: Wanted, job: Job, count = Infinity): Promise<Flow> {
  const rows = await hold(plan.input, wanted.values(), sortExpressions(plan.keys), job);
  return flowOf(sorted(plan, rows, wantedOf(plan.schema, wanted), count, job));
}

async function join(plan: Join, wanted: Wanted, job: Job): Promise<Flow> {
  const side = async (source: Plan, all: readonly Attribute[], keys: readonly Expression[]): Promise<JoinSide> => {
    const columns = wantedOf(all, wanted);
    return { columns, rows: await hold(source, columns.map(reference), keys, job) };
  };
  const { length } = plan.input.schema;
  const input = await side(plan.input, plan.schema.slice(0, length), inputKeys(plan.keys));
  return flowOf(joined(plan, input, await side(plan.table, plan.schema.slice(length), tableKeys(plan.keys)), job));
}

async function aggregateFrames(plan: Aggregate | Window, wanted: Wanted, job: Job): Promise<Flow> {
  const isWanted = ({ result }: Aggregation | WindowCall): boolean => wanted.has(result.id);
  const carried = without(
    wanted,
    plan.calls.map(({ result }) => result.id),
  );
  if (plan.operator === 'aggregate') {
    const calls = plan.calls.filter(isWanted);
    return aggregated(
      { ...plan, calls },
      await hold(plan.input, carried, [...plan.keys, ...calls.flatMap(inputsOf)], job),
      job,
    );
  }
  const calls = plan.calls.filter(isWanted);
  if (calls.length === 0) return open(plan.input, wanted, job);
  const inputs = [...plan.over.partition, ...sortExpressions(plan.over.order), ...calls.flatMap(callInputs)];
  return windowed({ ...plan, calls }, await hold(plan.input, carried, inputs, job), job);
}

async function limit(plan: Limit, wanted: Wanted, job: Job): Promise<Flow> {
  const { input, count } = plan;
  // Rows past the limit are not computed on, so they can neither fail nor be reported.
  if (input.operator === 'project') return open({ ...input, input: { ...plan, input: input.input } }, wanted, job);
  if (input.operator === 'sort' && count > 0) return sort(input, wanted, job, count);
  return flowOf(limited(chunksOf(input, wanted, job), count));
}

async function* chunksOf(plan: Plan, wanted: Wanted, job: Job): AsyncGenerator<Chunk> {
  yield* drain(await open(plan, wanted, job), [...wanted.values()], job);
}

function hold(
  plan: Plan,
  wanted: Iterable<Reference>,
  expressions: readonly Expression[],
  job: Job,
): Promise<HeldRows> {
  return HeldRows.of(chunksOf(plan, alsoWanting(wanted, expressions), job), job);
}

/** The columns of an input that line up with those wanted of a union, by the union's ids. */
function linedUp(union: Plan, input: Plan, wanted: Wanted): Map<ColumnId, Reference> {
  return new Map(
    union.schema.flatMap(({ id }, index) => (wanted.has(id) ? [[id, reference(input.schema[index])]] : [])),
  );
}

async function* renamed(chunks: AsyncIterable<Chunk>, sources: Wanted): AsyncGenerator<Chunk> {
  for await (const { length, columns } of chunks)
    yield { length, columns: new Map(Array.from(sources, ([id, source]) => [id, columns.get(source.id) ?? []])) };
}

async function* inTurn(streams: readonly AsyncIterable<Chunk>[]): AsyncGenerator<Chunk> {
  for (const stream of streams) yield* stream;
}

async function open(plan: Plan, wanted: Wanted, job: Job): Promise<Flow> {
  // Starting afresh keeps the stack shallow, however many steps there are.
  await Promise.resolve();
  if (wanted.has(ROW_NUMBER)) return flowOf(numbered(chunksOf(plan, alsoWanting(without(wanted, [ROW_NUMBER])), job)));
  switch (plan.operator) {
    case 'scan':
      return flowOf(read(plan, wanted, job));
    case 'project':
      return project(plan, wanted, job);
    case 'filter':
      return withStage(
        plan.input,
        { kind: 'filter', condition: plan.condition, place: plan.place, discards: plan.discards },
        wanted,
        job,
      );
    case 'explode':
      return explode(plan, wanted, job);
    case 'sort':
      return sort(plan, wanted, job);
    case 'join':
      return join(plan, wanted, job);
    case 'aggregate':
    case 'window':
      return aggregateFrames(plan, wanted, job);
    case 'limit':
      return limit(plan, wanted, job);
    case 'lookup': {
      if (!wanted.has(plan.result)) return open(plan.input, wanted, job);
      const chunks = chunksOf(
        plan.input,
        alsoWanting([...without(wanted, [plan.result]), ...plan.args.map(reference)]),
        job,
      );
      return flowOf(lookedUp(plan, chunks, job));
    }
    case 'union':
      return flowOf(
        inTurn(
          plan.inputs.map((input) => {
            const sources = linedUp(plan, input, wanted);
            return renamed(chunksOf(input, alsoWanting(sources.values()), job), sources);
          }),
        ),
      );
    case 'one-per-key':
      return onePerKey(
        plan,
        await hold(plan.input, wanted.values(), [plan.keys, plan.greatest ?? []].flat(), job),
        job,
      );
    case 'timeline':
      return timeline(plan, await hold(plan.input, without(wanted, [plan.next]), [...plan.keys, plan.time], job), job);
    case 'semi-join': {
      const pairs = [...plan.keys, ...plan.alsoEqual];
      return semiJoin(
        plan,
        await hold(plan.input, wanted.values(), inputKeys(pairs), job),
        await hold(plan.table, [], tableKeys(pairs), job),
        job,
      );
    }
    case 'upsert': {
      const sources = [plan.table, plan.input].map((input) => linedUp(plan, input, wanted));
      const rows = await hold(plan.input, sources[1].values(), inputKeys(plan.keys), job);
      const flows = await upsert(
        plan,
        rows,
        await hold(plan.table, sources[0].values(), tableKeys(plan.keys), job),
        job,
      );
      return flowOf(
        inTurn(flows.map((flow, index) => renamed(drain(flow, [...sources[index].values()], job), sources[index]))),
      );
    }
  }
}

/** The plan's rows. The job's memory is given back when they end, or when the reader stops. */
export async function* execute(plan: Plan, job: Job): AsyncGenerator<Chunk> {
  try {
    yield* chunksOf(plan, alsoWanting(plan.schema.map(reference)), job);
  } finally {
    job.end();
  }
}
