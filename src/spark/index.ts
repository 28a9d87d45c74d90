// A plan for Spark: as one statement, or as stages between which executors can run what Spark lacks.
import type { Plan } from '../plan/logical/plan.js';
import type { TableProvider } from '../plan/table-provider.js';
import type { Settings } from '../sql/expressions/expression.js';
import { placed, unsupported } from '../types/errors.js';
import { PlanPrinter } from './operators.js';
import { stringSql } from './quote.js';
import { type OutsideLookup, statementSql } from './statement.js';

export interface Stages {
  /** What the session must be set to while it analyses the queries. */
  readonly settings: Readonly<Record<string, string>>;
  /** Each is a view for later ones to read. Spark analyses these far sooner than one long statement. */
  readonly stages: readonly { readonly view: string; readonly sql: string; readonly lookup: OutsideLookup | null }[];
  readonly result: string;
}

/** Spark resolves a chain one query at a time, in a few rounds each, and by default gives up after 100. */
const [DEFAULT_ROUNDS, ROUNDS_A_QUERY] = [100, 5];

const sessionSettings = ({ ansi, timeZone }: Settings): Stages['settings'] => ({
  'spark.sql.ansi.enabled': String(ansi),
  'spark.sql.session.timeZone': timeZone,
});

/** One statement, under comments with the settings that it needs and with the `notes`. */
export function planSql(
  plan: Plan,
  views: ReadonlyMap<TableProvider, string>,
  settings: Settings,
  notes: readonly string[],
): string {
  const { queries, ending } = new PlanPrinter({ settings, views, byPosition: false, prefix: 'q' }).result(plan);
  const lacking = queries.find(({ lookup }) => lookup)?.place;
  const advice = 'Spark has no function for it. The Python package flinthead_spark runs it on the executors.';
  if (lacking) throw placed(lacking, unsupported('Printing this step as SQL', advice));
  const rounds = ROUNDS_A_QUERY * queries.length;
  const needs = {
    ...sessionSettings(settings),
    ...(rounds > DEFAULT_ROUNDS && { 'spark.sql.analyzer.maxIterations': DEFAULT_ROUNDS + rounds }),
  };
  return [
    ...Object.entries(needs).map(([key, value]) => `-- Needs ${key}=${value}`),
    ...notes.map((note) => `-- Warning: ${stringSql(note)}`),
    statementSql(queries, ending),
  ].join('\n');
}

/** The sources are read, by position, from the views `prefix_0`, `prefix_1` and so on. */
export function planStages(plan: Plan, sources: readonly TableProvider[], settings: Settings, prefix: string): Stages {
  const views = new Map(sources.map((source, index) => [source, `${prefix}_${index}`]));
  const { queries, ending } = new PlanPrinter({
    settings,
    views,
    byPosition: true,
    prefix: `${prefix}_q`,
  }).result(plan);
  return {
    settings: sessionSettings(settings),
    stages: queries.map(({ name, lines, lookup = null }) => ({ view: name, sql: lines().join('\n'), lookup })),
    result: ending.join('\n'),
  };
}
