// Checks every step against the schema before it, and gives the plan of the whole.
import { scan } from '../plan/logical/build.js';
import type { Plan } from '../plan/logical/plan.js';
import type { TableProvider } from '../plan/table-provider.js';
import type { Settings } from '../sql/expressions/expression.js';
import type { CastFailurePolicy } from '../sql/expressions/screen.js';
import { at, didYouMean, FlintheadError, placed, quoteName } from '../types/errors.js';
import { screened } from './cast-failures.js';
import { entriesOf, readOptions, spelling } from './common/options.js';
import type { DataAccess, StepDefinition } from './common/step.js';
import { type CustomStep, isCustomStep, planCustomStep } from './custom.js';
import { STEPS } from './index.js';
import { withOrigin } from './origins.js';

export const MAX_STEPS = 2000;

export interface Planning {
  readonly settings: Settings;
  /** The source that an option names or holds; undefined for a value that is neither a name nor a table. */
  table(reference: unknown): TableProvider | undefined;
  warn(place: string, message: string): void;
  readonly data: DataAccess;
  readonly onCastFailure: CastFailurePolicy;
  readonly timeZoneDataUrl: string | undefined;
}

const typeKey = (type: string): string => spelling(type).replace(/transformer$/, '');
const DEFINITIONS = new Map(
  (STEPS as readonly StepDefinition[]).flatMap((step) =>
    step.types.map((type) => [typeKey(type), { name: type, step }] as const),
  ),
);

export function identify(given: unknown): { name: string; step: StepDefinition; options: Record<string, unknown> } {
  const { type, ...options } = typeof given === 'string' ? { type: given } : Object.fromEntries(entriesOf(given) ?? []);
  if (typeof type !== 'string')
    throw new FlintheadError(
      'INVALID_PIPELINE',
      "A step is an object with a `type`, such as { type: 'FilterRecords', filterCondition: 'a > 1' }.",
    );
  const found = DEFINITIONS.get(typeKey(type));
  if (found) return { ...found, options };
  throw new FlintheadError(
    'UNKNOWN_STEP',
    `There is no step ${quoteName(type)}.${didYouMean(
      type,
      Array.from(DEFINITIONS.values(), ({ name }) => name),
    )}`,
  );
}

export async function planPipeline(input: TableProvider, steps: unknown, planning: Planning): Promise<Plan> {
  if (!Array.isArray(steps)) throw new FlintheadError('INVALID_PIPELINE', 'The steps must be a list.');
  if (steps.length > MAX_STEPS)
    throw new FlintheadError('LIMIT_EXCEEDED', `A pipeline may have ${MAX_STEPS} steps; this has ${steps.length}.`);
  const table = (reference: unknown): Plan | undefined => {
    const source = planning.table(reference);
    return source && scan(source);
  };
  let plan = scan(input);
  for (const [index, given] of steps.entries()) {
    const found = isCustomStep(given) ? undefined : at(`step ${index + 1}`, () => identify(given));
    const place = `step ${index + 1} (${found?.name ?? 'Custom'})`;
    const context = {
      ...planning.settings,
      place,
      timeZoneDataUrl: planning.timeZoneDataUrl,
      data: planning.data,
      warn: (message: string): void => planning.warn(place, message),
    };
    try {
      const next = found
        ? await found.step.plan(plan, readOptions(found.step.options, found.options, { path: [], table }), context)
        : planCustomStep(plan, given as CustomStep, context);
      plan = screened(next, plan, planning.onCastFailure);
    } catch (error) {
      throw withOrigin(placed(place, error), given);
    }
  }
  return plan;
}
