// A file's rows as those of a table that has other columns or types.
import { anyFlag, not, validFlags } from '../../columns/flags.js';
import { expand } from '../../columns/select.js';
import { guarded } from '../../memory/arena.js';
import { type Bounds, mayMatch } from '../../plan/pruning.js';
import type { PushedFilter, ScanRequest, Split, TableProvider } from '../../plan/table-provider.js';
import { EmptyBatch } from '../../sql/expressions/batch.js';
import { evaluate, isConstant } from '../../sql/expressions/evaluate.js';
import { type ColumnId, type Expression, literal } from '../../sql/expressions/expression.js';
import { unlessFailing } from '../../sql/expressions/failures.js';
import { BOOLEAN } from '../../types/data-type.js';
import { type ColumnMapping, indexesIn, mappedReader } from './mapped-reader.js';

/** The filter's terms about the file's own columns, and false if its constant columns rule the file out. */
function filterFor({ condition, ids }: PushedFilter, mappings: readonly ColumnMapping[]): PushedFilter | false {
  const [own, constants]: [ColumnId[], Map<ColumnId, Expression>] = [[], new Map()];
  mappings.forEach((mapping, index) => {
    const id = ids[index];
    if (id === undefined) return;
    if (typeof mapping === 'number' || mapping.kind === 'column') own[indexesIn(mapping)[0]] = id;
    else if (isConstant(mapping)) constants.set(id, mapping);
  });
  function bounds(id: ColumnId): Bounds | undefined {
    const constant = constants.get(id);
    const value = constant && unlessFailing(() => expand(evaluate(constant, new EmptyBatch(1))));
    return value && { min: value, max: value, mayHaveValues: validFlags(value), mayHaveNulls: not(validFlags(value)) };
  }
  return (
    (constants.size === 0 || guarded(() => anyFlag(mayMatch(condition, { length: 1, bounds })))) && {
      condition,
      ids: own,
    }
  );
}

function mappedSplit(split: Split, mappings: readonly ColumnMapping[], place: string | undefined): Split {
  return {
    ...split,
    arrow(index) {
      const mapping = mappings[index];
      return typeof mapping === 'number' ? split.arrow?.(mapping) : undefined;
    },
    async prepare(columns) {
      const own = new Map(columns.map((index) => [index, mappings[index]]));
      const stage = await split.prepare([...new Set([...own.values()].flatMap(indexesIn))]);
      return (context) => mappedReader({ input: stage(context), mappings: own, place });
    },
  };
}

/** `mappings` has an entry for each column of the table. `place` is for the errors of their expressions. */
export async function* scanMapped(
  file: TableProvider,
  mappings: readonly ColumnMapping[],
  request: ScanRequest,
  place?: string,
): AsyncGenerator<Split> {
  const filter = request.filter && filterFor(request.filter, mappings);
  const columns = [...new Set(request.columns.flatMap((index) => indexesIn(mappings[index])))].sort((a, b) => a - b);
  // The file's own scan skips what it can of a filter that nothing passes, and so counts the rows.
  const pushed = filter === false ? { condition: literal(false, BOOLEAN), ids: [] } : filter;
  for await (const split of file.scan({ ...request, columns, filter: pushed }))
    yield mappedSplit(split, mappings, place);
}
