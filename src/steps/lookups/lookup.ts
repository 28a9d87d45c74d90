import type { Attribute, Computed, Lookup, Plan } from '../../plan/logical/plan.js';
import { computable } from '../../sql/binder/resolve.js';
import { cast } from '../../sql/casts/cast.js';
import { newColumnId } from '../../sql/expressions/expression.js';
import { type DataType, sameType, STRING } from '../../types/data-type.js';
import { findNamed, requireColumn } from '../../types/names.js';
import { forColumn } from '../common/columns.js';
import type { StepContext } from '../common/step.js';

/** Adds, or replaces, a column of strings that `find` works out from some columns, each cast to `type`. */
export function withLookup(
  input: Plan,
  lookup: { from: readonly string[]; type: DataType; name: string } & Pick<Lookup, 'find' | 'alone'>,
  context: StepContext,
): Plan {
  const { place } = context;
  const computed: Computed[] = [];
  const args = lookup.from.map((name): Attribute => {
    const column = requireColumn(input.schema, name);
    if (sameType(column.type, lookup.type)) return column;
    const id = newColumnId();
    computed.push({
      id,
      name,
      expression: forColumn(name, context, () => cast(computable(column), lookup.type, context)),
    });
    return { id, name, type: lookup.type };
  });
  const result = { id: newColumnId(), name: lookup.name, type: STRING };
  const replaced = findNamed(input.schema, lookup.name);
  return {
    operator: 'lookup',
    input: computed.length ? { operator: 'project', input, place, computed, schema: input.schema } : input,
    place,
    args,
    result: result.id,
    find: lookup.find,
    alone: lookup.alone,
    schema: replaced
      ? input.schema.map((column) => (column === replaced ? result : column))
      : [...input.schema, result],
  };
}
