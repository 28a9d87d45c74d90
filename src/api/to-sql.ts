// A pipeline as Spark SQL. It is planned from schemas alone.
import type { Warning } from '../exec/pipeline/report.js';
import { startRuntime } from '../exec/scheduler/runtime.js';
import type { Plan } from '../plan/logical/plan.js';
import type { TableProvider } from '../plan/table-provider.js';
import type { Stages } from '../spark/index.js';
import type { Settings } from '../sql/expressions/expression.js';
import type { Step } from '../steps/index.js';
import { planPipeline } from '../steps/pipeline.js';
import { toArrowField } from '../types/arrow.js';
import { at, didYouMean, explained, FlintheadError, quoteName, unsupported } from '../types/errors.js';
import { readSchema, type SchemaInput } from '../types/schema.js';
import { checkRunOptions, findTable, type RunOptions } from './run.js';

/** The options of `toSql`. All are optional. */
export interface SqlOptions extends Pick<RunOptions, 'ansi' | 'timeZone'> {
  /** The schemas of the other tables that steps name. The query reads each from the table or view of that name. */
  readonly tables?: Readonly<Record<string, SchemaInput>> | undefined;
  /** The table or view from which the query reads its input. The default is `input`. */
  readonly inputName?: string | undefined;
}

const OPTIONS = ['ansi', 'timeZone', 'tables', 'inputName'];

interface Planned {
  readonly plan: Plan;
  readonly settings: Settings;
  readonly input: TableProvider;
  readonly tables: ReadonlyMap<string, TableProvider>;
  readonly warnings: readonly Warning[];
}

function withoutRows(schema: SchemaInput): TableProvider {
  return {
    fields: readSchema(schema).map(({ name, type }) => toArrowField(name, type)),
    statistics: { isLarge: false },
    scan: () => [],
  };
}

export async function planFromSchemas(
  schema: SchemaInput,
  tableSchemas: readonly (readonly [string, SchemaInput])[],
  steps: readonly Step[],
  options: RunOptions,
): Promise<Planned> {
  const settings = checkRunOptions(options);
  const input = withoutRows(schema);
  const tables = new Map(
    tableSchemas.map(([name, given]) => [name, at(`table ${quoteName(name)}`, () => withoutRows(given))]),
  );
  const warnings: Warning[] = [];
  await startRuntime();
  const plan = await planPipeline(input, steps, {
    settings,
    onCastFailure: 'null',
    timeZoneDataUrl: undefined,
    table: (reference) => findTable(reference, tables),
    warn: (place, message) => warnings.push({ place, message, count: 0, samples: [] }),
    data: {
      materialize() {
        throw unsupported('Inferring a schema from the rows in Spark SQL', 'Give the step its schema.');
      },
      mapBatches() {
        throw unsupported('A custom step in Spark SQL');
      },
    },
  }).catch((error: unknown) => {
    throw explained(error);
  });
  return { plan, settings, input, tables, warnings };
}

export async function statementOf(
  { plan, settings, input, tables, warnings }: Planned,
  inputName = 'input',
): Promise<string> {
  if (typeof inputName !== 'string' || !inputName)
    throw new FlintheadError('INVALID_OPTION', "The input's name must be a string that is not empty.");
  const views = new Map<TableProvider, string>();
  const taken = new Set<string>();
  for (const [name, source] of [[inputName, input] as const, ...tables]) {
    if (taken.has(name.toLowerCase()))
      throw new FlintheadError(
        'INVALID_OPTION',
        `To Spark, two tables would be called ${quoteName(name)}. Rename one.`,
      );
    taken.add(name.toLowerCase());
    views.set(source, name);
  }
  const notes = warnings.map(({ place, message }) => `${place}: ${message}`);
  return (await import('../spark/index.js')).planSql(plan, views, settings, notes);
}

export async function stagesOf({ plan, settings, input, tables }: Planned, prefix: string): Promise<Stages> {
  return (await import('../spark/index.js')).planStages(plan, [input, ...tables.values()], settings, prefix);
}

/**
 * The steps as one Spark SQL query over an input of this schema. Comments at its start give the
 * settings that the session needs, and any warnings. What SQL cannot say is refused by name.
 */
export async function toSql(schema: SchemaInput, steps: readonly Step[], options: SqlOptions = {}): Promise<string> {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined)
    throw new FlintheadError(
      'INVALID_OPTION',
      `There is no option ${quoteName(unknown)}.${didYouMean(unknown, OPTIONS)}`,
    );
  return statementOf(
    await planFromSchemas(schema, Object.entries(options.tables ?? {}), steps, options),
    options.inputName,
  );
}
