// Turns an optimised plan into pipelines. An operator that must see all its rows first runs the pipelines under it
// now, and starts new ones.
import type { Schema } from 'apache-arrow';
import { scan, toSchema } from '../plan/logical/build.js';
import type { Explode, Plan, Project, Scan } from '../plan/logical/plan.js';
import { childrenOf, operatorsOf } from '../plan/logical/traverse.js';
import { optimize } from '../plan/optimizer/index.js';
import type { Execution, TableProvider } from '../plan/table-provider.js';
import { dependsOnRows } from '../sql/expressions/evaluate.js';
import { reference } from '../sql/expressions/expression.js';
import { quoteName } from '../types/errors.js';
import { aggregate } from './operators/aggregate/index.js';
import { computeCall } from './operators/compute.js';
import { explodeCall } from './operators/explode.js';
import { filterCall } from './operators/filter.js';
import { limited, numbered } from './operators/hold/positions.js';
import { join } from './operators/join/join.js';
import { semiJoin } from './operators/join/semi-join.js';
import { upsert } from './operators/join/upsert.js';
import { onePerKey, timeline } from './operators/keys/index.js';
import { lookedUp } from './operators/lookup.js';
import { sort } from './operators/sort/index.js';
import { windowed } from './operators/window/index.js';
import { type Chunk, indexesOf, splitChunk } from './pipeline/chunk.js';
import { Job } from './pipeline/job.js';
import { unaliased } from './pipeline/morsel.js';
import {
  asColumns,
  definition,
  linedUp,
  pipelineOf,
  type Pipelines,
  withDefinitions,
  withOperators,
} from './pipeline/pipeline.js';
import { runPipelines } from './pipeline/run.js';
import type { RowStream } from './pipeline/sink.js';

async function* scanned({ provider, ids, schema, filter, limit }: Scan, job: Job): AsyncGenerator<Chunk> {
  const wanted = new Set(schema.map(({ id }) => id));
  const indexes = new Map([...indexesOf(ids)].filter(([id]) => wanted.has(id)));
  const splits = provider.scan({
    columns: [...indexes.values()],
    filter: filter && { condition: filter, ids },
    limit,
    execution: job,
    memory: job.memory,
    onSkip: (skipped) => job.report.skip(skipped),
  });
  for await (const split of splits) yield splitChunk(split, indexes);
}

function project({ computed, place }: Project, input: Pipelines): Pipelines {
  const pipelines = withDefinitions(
    input,
    computed.map(({ id, name, expression }) => [id, definition(expression, `${place}, column ${quoteName(name)}`)]),
  );
  const urgent = computed.filter(({ expression }) => dependsOnRows(expression));
  return urgent.length
    ? withOperators(pipelines, computeCall(urgent.map(({ id, expression: { type } }) => reference({ id, type }))))
    : pipelines;
}

function explode({ generation, schema, place }: Explode, input: Pipelines): Pipelines {
  const [pipelines, [lists]] = asColumns(input, [generation.lists], place);
  return pipelines.flatMap((pipeline) => {
    // Computed now, a column is worked out once for each row, not for each element.
    const computed = schema.filter(({ id }) => pipeline.definitions.has(unaliased(id, pipeline.definitions)));
    return withOperators([pipeline], computeCall(computed.map(reference)), explodeCall(generation, lists));
  });
}

async function open(plan: Plan, job: Job): Promise<Pipelines> {
  // Starting afresh keeps the stack shallow, however many steps there are.
  await Promise.resolve();
  if (plan.operator === 'scan') return [pipelineOf(scanned(plan, job))];
  if (plan.operator === 'limit')
    return [pipelineOf(limited(() => open(plan.input, job), plan.schema, plan.count, job))];
  const children: Pipelines[] = [];
  for (const child of childrenOf(plan)) children.push(await open(child, job));
  const [input, table] = children;
  switch (plan.operator) {
    case 'project':
      return project(plan, input);
    case 'filter':
      return withOperators(input, filterCall(plan));
    case 'explode':
      return explode(plan, input);
    case 'union':
      return children.flatMap((pipelines, index) => linedUp(pipelines, plan.inputs[index].schema, plan.schema));
    case 'number-rows':
      return [pipelineOf(numbered(input, plan.input.schema, job))];
    case 'lookup':
      return [pipelineOf(lookedUp(plan, input, job))];
    case 'sort':
      return sort(plan, input, job);
    case 'aggregate':
      return aggregate(plan, input, job);
    case 'window':
      return windowed(plan, input, job);
    case 'one-per-key':
      return onePerKey(plan, input, job);
    case 'timeline':
      return timeline(plan, input, job);
    case 'join':
      return join(plan, input, table, job);
    case 'semi-join':
      return semiJoin(plan, input, table, job);
    case 'upsert':
      return upsert(plan, input, table, job);
  }
}

/** A plan's rows. Nothing is done until they are read. The caller ends the job. */
export function rowsOf(plan: Plan, job: Job, schema: Schema = toSchema(plan.schema)): RowStream {
  return {
    schema,
    ids: plan.schema.map(({ id }) => id),
    job,
    inMemory: operatorsOf(plan).every((each) => each.operator !== 'scan' || each.provider.statistics.inMemory),
    async *into(sink) {
      yield* runPipelines(await open(await optimize(plan), job), sink, job);
    },
  };
}

/** Gives all rows of a table to `use`, in a job of their own. */
export async function withRowsOf<T>(
  provider: TableProvider,
  { threads, signal }: Execution,
  use: (rows: RowStream) => Promise<T>,
): Promise<T> {
  const job = new Job(provider.statistics.isLarge ? threads : 1, signal);
  const plan = scan(provider);
  try {
    return await use(rowsOf(plan, job, toSchema(plan.schema, provider.metadata)));
  } finally {
    job.end();
  }
}
