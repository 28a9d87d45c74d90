// What steps share in naming and changing columns.
import { type Output, project } from '../plan/build.js';
import type { Attribute, KeyPair, Plan } from '../plan/plan.js';
import { unifyForComparison } from '../sql/coercion.js';
import type { Expression, Settings } from '../sql/expression.js';
import { computable } from '../sql/resolve.js';
import { findNamed, requireColumn } from '../types/names.js';
import type { StepContext } from './step.js';

/** A column of the plan, to compute on. */
export function columnNamed(plan: Plan, name: string): Expression {
  return computable(requireColumn(plan.schema, name));
}

/** A column that exists keeps its place, and its spelling unless `respells`; new ones follow in order. */
export function withColumns(
  input: Plan,
  columns: readonly (readonly [name: string, expression: Expression])[],
  context: StepContext,
  respells = false,
): Plan {
  const changed = new Map<Attribute, Output>();
  const added: Output[] = [];
  for (const [name, expression] of columns) {
    const existing = findNamed(input.schema, name);
    if (existing && !changed.has(existing))
      changed.set(existing, { name: respells ? name : existing.name, expression });
    else added.push({ name: existing?.name ?? name, expression });
  }
  return project(input, [...input.schema.map((column) => changed.get(column) ?? column), ...added], context.place);
}

/** Two columns in the type in which `=` compares them. */
export function keyPair(input: Attribute, table: Attribute, settings: Settings): KeyPair {
  const [left, right] = unifyForComparison(computable(input), computable(table), settings, true);
  return { input: left, table: right };
}
