// Makes each operator's schema exactly the columns that are needed of it. Others are then neither read nor computed.
import { type ColumnId, partsOf, type Reference, ROW_NUMBER } from '../../sql/expressions/expression.js';
import { BIGINT } from '../../types/data-type.js';
import type { Attribute, Plan } from '../logical/plan.js';
import { expressionsOf, mapChildren, operatorsOf, resultIds } from '../logical/traverse.js';

const ROW_NUMBER_COLUMN: Attribute = { id: ROW_NUMBER, name: 'row number', type: BIGINT };

/** The operator without the work whose results nobody needs. */
function withoutUnused(plan: Plan, needed: ReadonlySet<ColumnId>): Plan {
  const nothing = (input: Plan, place: string): Plan => ({
    operator: 'project',
    input,
    place,
    computed: [],
    schema: plan.schema,
  });
  switch (plan.operator) {
    case 'project':
      return { ...plan, computed: plan.computed.filter(({ id }) => needed.has(id)) };
    case 'aggregate':
      return { ...plan, calls: plan.calls.filter(({ result }) => needed.has(result.id)) };
    case 'window': {
      const calls = plan.calls.filter(({ result }) => needed.has(result.id));
      return calls.length ? { ...plan, calls } : nothing(plan.input, plan.place);
    }
    case 'lookup':
      return needed.has(plan.result) ? plan : nothing(plan.input, plan.place);
    default:
      return plan;
  }
}

/** Those of the wanted columns that come from one child as they are. */
function passedOn(plan: Plan, child: Plan, index: number, wanted: readonly Attribute[]): readonly Attribute[] {
  if (plan.operator === 'union' || plan.operator === 'upsert') {
    const sources = new Map(plan.schema.map(({ id }, position) => [id, child.schema[position]]));
    return wanted.map(({ id }) => sources.get(id) as Attribute);
  }
  if (plan.operator === 'semi-join' && index === 1) return [];
  const fromTable = plan.operator === 'join' ? plan.table.schema.map(({ id }) => id) : [];
  const others = new Set([...resultIds(plan), ...fromTable]);
  return wanted.filter(({ id }) => others.has(id) === (index === 1));
}

export function pruneColumns(root: Plan): Promise<Plan> {
  const known = new Map(
    operatorsOf(root).flatMap(({ schema }) => schema.map((column) => [column.id, column] as const)),
  );

  /** A union's children keep their columns in its order, so repeats stay. */
  async function prune(given: Plan, wanted: readonly Attribute[]): Promise<Plan> {
    const plan = withoutUnused(given, new Set(wanted.map(({ id }) => id)));
    const expressions = expressionsOf(plan);
    const pruned = await mapChildren(plan, (child, index) => {
      const own = new Map(child.schema.map((column) => [column.id, column]));
      const named = ({ id, type }: Attribute | Reference): Attribute =>
        own.get(id) ?? known.get(id) ?? { id, type, name: '_' };
      const passed = passedOn(plan, child, index, wanted);
      const read = new Map<ColumnId, Reference>();
      for (const part of partsOf(expressions[index] ?? []))
        if (part.kind === 'column' && part.id > 0) read.set(part.id, part);
      for (const { id } of passed) read.delete(id);
      const columns = [...passed, ...read.values()].map(named);
      if (!read.has(ROW_NUMBER) || child.operator === 'number-rows') return prune(child, columns);
      const schema = [...child.schema, ROW_NUMBER_COLUMN];
      return prune(
        { operator: 'number-rows', input: child, place: 'place' in plan ? plan.place : '', schema },
        columns,
      );
    });
    return { ...pruned, schema: wanted };
  }

  return prune(root, root.schema);
}
