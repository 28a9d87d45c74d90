import type { Plan } from '../../plan/logical/plan.js';
import type { ArrowBatch, TableProvider } from '../../plan/table-provider.js';
import type { Settings } from '../../sql/expressions/expression.js';
import type { GivenOptions, Options, ReadOptions } from './options.js';

export interface StepContext extends Settings {
  /** Such as `step 2 (CastColumns)`. */
  readonly place: string;
  readonly timeZoneDataUrl: string | undefined;
  warn(message: string): void;
  /** For the rare step that has to see rows. */
  readonly data: DataAccess;
}

export interface DataAccess {
  /** Runs a plan now and holds its rows, for a step whose schema depends on them. */
  materialize(plan: Plan): Promise<{ provider: TableProvider; batches: readonly ArrowBatch[] }>;
  /** What `map` makes of a plan's rows. The plan runs when they are read. */
  mapBatches(
    plan: Plan,
    fields: TableProvider['fields'],
    map: (batch: ArrowBatch) => Promise<readonly ArrowBatch[]>,
  ): TableProvider;
}

/** Values are written as in JSON: dates and decimals as strings, and a struct as an object or a list. */
export interface ExampleTable {
  readonly schema: string;
  readonly rows: readonly (readonly unknown[])[];
}

/** The reference runs it and shows the result. */
export interface Example<O extends Options> {
  readonly input: ExampleTable;
  readonly tables?: Readonly<Record<string, ExampleTable>>;
  readonly options: GivenOptions<O>;
}

/** All there is to a step. It touches no data: it only says which plan it stands for. */
export interface StepDefinition<Type extends string = string, O extends Options = Options> {
  /** Its name, then any others that it goes by. */
  readonly types: readonly [Type, ...Type[]];
  /** For the reference: what the result is. */
  readonly summary: string;
  readonly options: O;
  readonly example: NoInfer<Example<O>>;
  plan(input: Plan, options: ReadOptions<O>, context: StepContext): Plan | Promise<Plan>;
}

export function defineStep<const Type extends string, O extends Options>(
  definition: StepDefinition<Type, O>,
): StepDefinition<Type, O> {
  return definition;
}

/** The object that a user writes for a step. */
export type StepOf<Definition> =
  Definition extends StepDefinition<infer Type, infer O> ? { readonly type: Type } & GivenOptions<O> : never;

/** The names of the steps that need no options. */
export type BareNameOf<Definition> =
  Definition extends StepDefinition<infer Type, infer O> ? (object extends GivenOptions<O> ? Type : never) : never;
