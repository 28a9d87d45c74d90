import type { Column } from '../columns/column.js';
import { decode } from '../columns/decode.js';
import { gather, type Rows } from '../columns/select.js';
import { evaluate } from '../sql/expressions/evaluate.js';
import type { ColumnId, Expression } from '../sql/expressions/expression.js';
import { watchWarnings } from '../sql/expressions/failures.js';
import { Batch } from '../sql/expressions/batch.js';
import { at } from '../types/errors.js';
import type { PlacedWarning } from './report.js';

export interface FrameInput {
  readonly length: number;
  /** The columns as they came, not yet decoded. */
  readonly columns: { get(id: ColumnId): Column | undefined };
}

export interface Definition {
  readonly expression: Expression;
  readonly place: string;
  /** The columns that the expression names. */
  readonly needs: readonly ColumnId[];
}

/** What all frames of one task share. */
interface Origin {
  readonly input: FrameInput;
  readonly loaded: Map<ColumnId, Column>;
  readonly definitions: ReadonlyMap<ColumnId, Definition>;
  readonly losses: PlacedWarning[];
}

interface Selection {
  readonly previous: PipelineFrame;
  /** Rows of the previous frame, and the same as rows of the input. */
  readonly rows: Rows;
  readonly inputRows: Rows;
  /** Columns that came with the selection, such as the elements of an explode. */
  readonly added: ReadonlyMap<ColumnId, Column>;
}

/**
 * A batch on its way through fused operators. A column is computed when it is first needed, on the
 * rows that are left by then, so filters come before projections without any rewriting.
 */
export class PipelineFrame extends Batch {
  private constructor(
    private readonly origin: Origin,
    private readonly selection?: Selection,
  ) {
    super(selection?.rows.length ?? origin.input.length);
  }

  static of(input: FrameInput, definitions: ReadonlyMap<ColumnId, Definition> = new Map()): PipelineFrame {
    return new PipelineFrame({ input, definitions, loaded: new Map(), losses: [] });
  }

  get losses(): PlacedWarning[] {
    return this.origin.losses;
  }

  /** Which of the input's rows these are; undefined for all of them. */
  get inputRows(): Rows | undefined {
    return this.selection?.inputRows;
  }

  select(rows: Rows, added: ReadonlyMap<ColumnId, Column> = new Map()): PipelineFrame {
    if (rows.distinct && rows.length === this.length && added.size === 0) return this;
    const earlier = this.inputRows;
    const inputRows = earlier
      ? { ...gather(earlier, rows), distinct: Boolean(earlier.distinct && rows.distinct) }
      : rows;
    return new PipelineFrame(this.origin, { previous: this, rows, inputRows, added });
  }

  /** Works an expression out, and gives its errors and losses a place. */
  compute(expression: Expression, place: string): Column {
    return at(place, () =>
      watchWarnings(
        (loss) => this.losses.push({ ...loss, place, unit: 'value' }),
        () => evaluate(expression, this),
      ),
    );
  }

  /** An input column in the form in which it came. It is not remembered, so a nested scratch arena may hold it. */
  original(id: ColumnId): Column {
    const column = this.origin.loaded.get(id) ?? this.load(id);
    return this.inputRows ? gather(column, this.inputRows) : column;
  }

  override dictionaryColumn(id: ColumnId): Column | undefined {
    if (this.origin.definitions.has(id) || this.holds(id)) return undefined;
    return this.keepLoaded(id).encoding?.kind === 'dictionary' ? this.original(id) : undefined;
  }

  protected makeColumn(id: ColumnId): Column {
    const { selection, origin } = this;
    const added = selection?.added.get(id);
    if (added) return added;
    if (selection?.previous.holds(id)) return gather(selection.previous.column(id), selection.rows);
    const definition = origin.definitions.get(id);
    if (definition) {
      for (const needed of this.missingFor(definition)) this.column(needed);
      return this.compute(definition.expression, definition.place);
    }
    this.keepLoaded(id);
    return decode(this.original(id));
  }

  private keepLoaded(id: ColumnId): Column {
    const column = this.origin.loaded.get(id) ?? this.load(id);
    this.origin.loaded.set(id, column);
    return column;
  }

  private load(id: ColumnId): Column {
    const column = this.origin.input.columns.get(id);
    if (!column) throw new Error(`Column ${id} is not in this batch.`);
    return column;
  }

  /** Whether this frame or an earlier one has computed a column. Input columns are gathered straight from the input. */
  private holds(id: ColumnId): boolean {
    if (this.origin.loaded.has(id)) return false;
    return (
      this.hasMade(id) ||
      (this.selection !== undefined && (this.selection.added.has(id) || this.selection.previous.holds(id)))
    );
  }

  /** The computed columns that a definition rests on, earliest first, so that a long pipeline needs no deep recursion. */
  private missingFor(definition: Definition): ColumnId[] {
    const missing = new Set<ColumnId>();
    const add = ({ needs }: Definition): void =>
      needs.forEach((id) => this.origin.definitions.has(id) && !this.holds(id) && missing.add(id));
    add(definition);
    for (const id of missing) add(this.origin.definitions.get(id) as Definition);
    return [...missing].sort((a, b) => a - b);
  }
}
