// A statement as a chain of named queries, and the names of their columns.
import type { ColumnId } from '../sql/expressions/expression.js';

/** What Spark cannot do: `step` turns a table of the columns `args` into one with the column `found`. */
export interface OutsideLookup {
  readonly step: object;
  readonly args: readonly string[];
  readonly found: string;
}

export interface Query {
  readonly name: string;
  /** The step that it belongs to. */
  readonly place: string | undefined;
  /** It puts its result in the place of the query's last columns, which are its arguments. */
  readonly lookup: OutsideLookup | undefined;
  /** Called once the whole plan has been seen. */
  lines(): readonly string[];
}

/** A select list may not be empty, though a table may have no columns. */
export const PLACEHOLDER = 'nothing';

export function selectLines(items: readonly string[], ...clauses: readonly string[]): string[] {
  const list = items.length ? items : [`0 AS ${PLACEHOLDER}`];
  if (list.length === 1 && list[0] === '*') return [`SELECT * ${clauses[0]}`, ...clauses.slice(1)];
  return ['SELECT', ...list.map((item, index) => `  ${item}${index < list.length - 1 ? ',' : ''}`), ...clauses];
}

export function statementSql(queries: readonly Query[], ending: readonly string[]): string {
  const definitions = queries.map(({ name, place, lines }) =>
    [`${name} AS (${place ? ` -- ${place}` : ''}`, ...lines().map((line) => `  ${line}`), ')'].join('\n'),
  );
  return [`WITH ${definitions.join(',\n')}`, ...ending].join('\n');
}

const LONGEST_HINT = 30;

/** Within a statement each column has a plain name of its own, so users' names stand only at its start and end. */
export class ColumnNames {
  private readonly names = new Map<ColumnId, string>();
  private readonly lastUses = new Map<ColumnId, number>();
  private count = 0;
  /** Counts the uses of all columns. */
  clock = 0;

  fresh(hint: string): string {
    const stem = /[a-z]\w*/i.exec(hint)?.[0].slice(0, LONGEST_HINT) ?? 'column';
    return `${stem}_${++this.count}`;
  }

  declare({ id, name: hint }: { readonly id: ColumnId; readonly name: string }): string {
    const name = this.fresh(hint);
    this.names.set(id, name);
    return name;
  }

  use(id: ColumnId): string | undefined {
    this.lastUses.set(id, ++this.clock);
    return this.names.get(id);
  }

  /** The column's name, if it was used after that time. */
  usedAfter(id: ColumnId, time: number): string | undefined {
    return (this.lastUses.get(id) ?? 0) > time ? this.names.get(id) : undefined;
  }
}
