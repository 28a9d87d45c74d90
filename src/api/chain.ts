import type { Table } from 'apache-arrow';
import { type BatchFunction, customStep } from '../steps/custom.js';
import { STEPS } from '../steps/index.js';
import type { GivenOptions } from '../steps/common/options.js';
import type { StepDefinition } from '../steps/common/step.js';
import type { SchemaInput } from '../types/schema.js';
import { explain, type PipelineStep, transform, type TransformOptions } from './transform.js';

type TypeOf<Definition> = Definition extends { readonly types: readonly (infer Type extends string)[] } ? Type : never;
type OptionsOf<Definition> = Definition extends StepDefinition<string, infer O> ? GivenOptions<O> : never;
type Method<Options> = object extends Options ? (options?: Options) => Chain : (options: Options) => Chain;

type StepMethods = {
  readonly [Definition in (typeof STEPS)[number] as Uncapitalize<TypeOf<Definition>>]: Method<OptionsOf<Definition>>;
};

/** Steps in the making, with a method for each type of step. Every method gives a new pipeline. */
export interface Chain extends StepMethods {
  /** The steps so far, as `transform` and pipeline files take them. */
  readonly steps: readonly PipelineStep[];
  /** Adds a step of your own; see `customStep`. */
  custom(map: BatchFunction, schema?: SchemaInput): Chain;
  run(input: Table, options?: TransformOptions): Promise<Table>;
  explain(input: Table, options?: TransformOptions): Promise<string>;
}

/** Starts a chain: `pipeline().filterRecords({ filterCondition: 'a > 1' }).run(table)`. */
export function pipeline(steps: readonly PipelineStep[] = []): Chain {
  const adding = (step: unknown): Chain => pipeline([...steps, step as PipelineStep]);
  const methods = STEPS.flatMap((step): readonly string[] => step.types).map((type) => [
    type[0].toLowerCase() + type.slice(1),
    (options?: object) => adding({ type, ...options }),
  ]);
  return {
    ...(Object.fromEntries(methods) as StepMethods),
    steps,
    custom: (map, schema) => adding(customStep(map, schema)),
    run: (input, options) => transform(input, steps, options),
    explain: (input, options) => explain(input, steps, options),
  };
}
