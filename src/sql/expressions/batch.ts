import type { Column } from '../../columns/column.js';
import { gather, type Rows } from '../../columns/select.js';
import type { ColumnId, Expression } from './expression.js';

/** Values that are not gathered yet: a column, and the row of it that each row of a batch stands for. */
export interface Ungathered {
  readonly column: Column;
  readonly rows: Rows;
}

/** The rows that expressions are worked out on. A column is made when it is first asked for. */
export abstract class Batch {
  private readonly columns = new Map<ColumnId, Column>();
  private readonly results = new Map<Expression, Column>();

  constructor(readonly length: number) {}

  protected abstract makeColumn(id: ColumnId): Column;

  column(id: ColumnId): Column {
    const column = this.columns.get(id) ?? this.makeColumn(id);
    this.columns.set(id, column);
    return column;
  }

  /** A column with its values still in their dictionary, if it came so. */
  dictionaryColumn?(id: ColumnId): Column | undefined;

  /** The rows of the batch that some rows of this batch come from. */
  traceRows(rows: Rows): Rows {
    return rows;
  }

  recall(expression: Expression): Column | undefined {
    return this.results.get(expression);
  }

  remember(expression: Expression, result: Column): void {
    this.results.set(expression, result);
  }
}

/** Some rows of another batch: those that take a branch, or one for each element that a lambda sees. */
export class SubBatch extends Batch {
  constructor(
    private readonly parent: Batch,
    private readonly rows: Rows,
    private readonly parameters: ReadonlyMap<ColumnId, Column> = new Map(),
  ) {
    super(rows.length);
  }

  protected makeColumn(id: ColumnId): Column {
    return this.parameters.get(id) ?? gather(this.parent.column(id), this.rows);
  }

  override traceRows(rows: Rows): Rows {
    return this.parent.traceRows(gather(this.rows, rows));
  }

  override recall(expression: Expression): Column | undefined {
    const own = super.recall(expression);
    if (own) return own;
    const inherited = this.parent.recall(expression);
    if (inherited) this.remember(expression, gather(inherited, this.rows));
    return super.recall(expression);
  }

  /** A value from outside a lambda, without the copy for each element that would make `list[index]` quadratic. */
  captured(expression: Expression): Ungathered | undefined {
    const { parent, rows, parameters } = this;
    if (expression.kind === 'column' && parameters.has(expression.id)) return undefined;
    const further = parent instanceof SubBatch ? parent.captured(expression) : undefined;
    if (further) return { column: further.column, rows: gather(further.rows, rows) };
    if (parameters.size === 0) return undefined;
    const column = expression.kind === 'column' ? parent.column(expression.id) : parent.recall(expression);
    return column && { column, rows };
  }
}

/** For expressions that name no column. */
export class EmptyBatch extends Batch {
  protected makeColumn(id: ColumnId): Column {
    throw new Error(`Column ${id} is not in this batch.`);
  }
}

/** Rows whose columns come from a function. */
export class BatchOf extends Batch {
  constructor(
    length: number,
    protected readonly makeColumn: (id: ColumnId) => Column,
  ) {
    super(length);
  }
}
