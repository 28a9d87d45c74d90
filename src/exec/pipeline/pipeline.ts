// A pipeline is chunks with the work that is still to be done on them. A plan's rows are those of one or more
// pipelines in turn.
import { newReference } from '../../sql/expressions/deferred.js';
import {
  type ColumnId,
  type Expression,
  type NamedColumn,
  type Reference,
  reference,
  referencedIds,
} from '../../sql/expressions/expression.js';
import type { Chunk } from './chunk.js';
import type { Definition, Definitions } from './morsel.js';
import type { OperatorCall } from './operator.js';

export interface Pipeline {
  /** A generator is not started before the pipelines ahead of it are done. */
  readonly chunks: AsyncIterable<Chunk> | Iterable<Chunk>;
  readonly definitions: Definitions;
  readonly operators: readonly OperatorCall[];
  /** What the chunks and operators point into. It is released when this pipeline and those ahead of it are done. */
  readonly memory: readonly { release(): void }[];
}

export type Pipelines = readonly Pipeline[];

export function pipelineOf(chunks: Pipeline['chunks'], ...memory: Pipeline['memory']): Pipeline {
  return { chunks, definitions: new Map(), operators: [], memory };
}

export function withOperators(pipelines: Pipelines, ...operators: OperatorCall[]): Pipeline[] {
  return pipelines.map((pipeline) => ({ ...pipeline, operators: [...pipeline.operators, ...operators] }));
}

export function withMemory(pipelines: Pipelines, ...memory: Pipeline['memory']): Pipeline[] {
  return pipelines.map((pipeline, index) =>
    index < pipelines.length - 1 ? pipeline : { ...pipeline, memory: [...pipeline.memory, ...memory] },
  );
}

export const definition = (expression: Expression, place: string): Definition => ({
  expression,
  place,
  needs: referencedIds([expression]),
});

export function withDefinitions(pipelines: Pipelines, added: readonly (readonly [ColumnId, Definition])[]): Pipeline[] {
  return pipelines.map((pipeline) =>
    added.length ? { ...pipeline, definitions: new Map([...pipeline.definitions, ...added]) } : pipeline,
  );
}

/** Gives each expression a column, so that it is worked out only once however often it is read. */
export function asColumns(
  pipelines: Pipelines,
  expressions: readonly Expression[],
  place: string,
): [Pipeline[], Reference[]] {
  const columns = expressions.map((expression) =>
    expression.kind === 'column' ? expression : newReference(expression.type),
  );
  const added = columns.flatMap((column, index) =>
    column === expressions[index] ? [] : [[column.id, definition(expressions[index], place)] as const],
  );
  return [withDefinitions(pipelines, added), columns];
}

/** Gives the first columns of the rows the ids of `schema`, by position. */
export function linedUp(
  pipelines: Pipelines,
  columns: readonly NamedColumn[],
  schema: readonly NamedColumn[],
): Pipeline[] {
  return withDefinitions(
    pipelines,
    schema.map(({ id }, index) => [id, { ...definition(reference(columns[index]), ''), isAlias: true }]),
  );
}
