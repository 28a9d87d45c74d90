// The rows of one task, on their way through a pipeline's operators.
import { type Column, dictionaryOf } from '../../columns/column.js';
import { decode } from '../../columns/decode.js';
import { withoutDictionary } from '../../columns/dictionary.js';
import { gather, type Rows } from '../../columns/select.js';
import { withScratch } from '../../memory/arena.js';
import { Batch } from '../../sql/expressions/batch.js';
import { evaluateEncoded, evaluateWhere } from '../../sql/expressions/evaluate.js';
import type { ColumnId, Expression } from '../../sql/expressions/expression.js';
import { watchWarnings } from '../../sql/expressions/failures.js';
import { at } from '../../types/errors.js';
import type { PlacedWarning } from './report.js';

/** A column that is computed when it is first needed. */
export interface Definition {
  readonly expression: Expression;
  readonly place: string;
  /** The columns that the expression names. */
  readonly needs: readonly ColumnId[];
  /** It is its one needed column under another id, in whatever form that has. */
  readonly isAlias?: boolean;
}

export type Definitions = ReadonlyMap<ColumnId, Definition>;

/** The column that an id stands for, through any aliases. */
export function unaliased(id: ColumnId, definitions: Definitions): ColumnId {
  for (let found = definitions.get(id); found?.isAlias; found = definitions.get(id)) id = found.needs[0];
  return id;
}

/** Where a morsel's columns come from. */
export interface MorselSource {
  readonly length: number;
  readonly firstRow: number;
  has(id: ColumnId): boolean;
  /** All rows, or those at `rows`, which ascend. */
  read(id: ColumnId, rows?: Rows): Column;
}

/** What all morsels of one task share. */
interface Origin {
  readonly source: MorselSource;
  readonly definitions: Definitions;
  readonly warnings: PlacedWarning[];
}

interface Selection {
  readonly previous: Morsel;
  /** Rows of the previous morsel, and the same as rows of the source. */
  readonly rows: Rows;
  readonly sourceRows: Rows;
}

/**
 * A column is read or computed when it is first needed, and only for the rows that are left by then. So a filter
 * spares the decoding of other columns, and comes before projections without any rewriting.
 */
export class Morsel extends Batch {
  private readonly storedColumns = new Map<ColumnId, Column>();
  private readonly added = new Map<ColumnId, () => Column>();

  private constructor(
    private readonly origin: Origin,
    private readonly selection?: Selection,
  ) {
    super(selection?.rows.length ?? origin.source.length);
  }

  static of(source: MorselSource, definitions: Definitions): Morsel {
    return new Morsel({ source, definitions, warnings: [] });
  }

  get warnings(): PlacedWarning[] {
    return this.origin.warnings;
  }

  /** The number of the source's first row, among the rows that an operator holds. */
  get firstRow(): number {
    return this.origin.source.firstRow;
  }

  /** Which of the source's rows these are; undefined for all of them. */
  get sourceRows(): Rows | undefined {
    return this.selection?.sourceRows;
  }

  /** Rows that are marked `distinct` must ascend. */
  select(rows: Rows): Morsel {
    if (rows.distinct && rows.length === this.length) return this;
    const earlier = this.sourceRows;
    const sourceRows = earlier
      ? { ...gather(earlier, rows), distinct: Boolean(earlier.distinct && rows.distinct) }
      : rows;
    return new Morsel(this.origin, { previous: this, rows, sourceRows });
  }

  /** Gives the morsel one more column, which is made when it is needed. */
  add(id: ColumnId, make: () => Column): this {
    this.added.set(id, make);
    return this;
  }

  /** Works an expression out, and gives its errors and warnings a place. Rows that `only` leaves out cannot fail. */
  compute(expression: Expression, place: string, only?: Column): Column {
    return this.placing(place, () => evaluateWhere(expression, this, only));
  }

  /** A column in the form in which it came, which may be a dictionary or one of Arrow's own. */
  stored(id: ColumnId, remembers = true): Column {
    const column = this.storedColumns.get(id) ?? this.fetch(id, remembers);
    if (remembers) this.storedColumns.set(id, column);
    return column;
  }

  /** For a column's last use. Each then reuses the memory of the one before, so `use` must return none of it. */
  using<T>(id: ColumnId, use: (stored: Column) => T): T {
    if (this.definitionOf(unaliased(id, this.origin.definitions))) this.stored(id);
    return withScratch(() => use(this.stored(id, false)));
  }

  /** The columns that must be kept for `ids` to be had later: those that exist, and what the others are computed from. */
  basisOf(ids: Iterable<ColumnId>): ColumnId[] {
    const reached = new Set(ids);
    for (const id of reached)
      if (!this.holds(id)) this.definitionOf(id)?.needs.forEach((needed) => reached.add(needed));
    return [...reached].filter((id) => this.holds(id) || this.origin.source.has(id));
  }

  override dictionaryColumn(id: ColumnId): Column | undefined {
    if (this.definitionOf(unaliased(id, this.origin.definitions)) && !this.holds(id)) return undefined;
    const column = this.stored(id);
    return dictionaryOf(column) && !column.constant ? column : undefined;
  }

  protected makeColumn(id: ColumnId): Column {
    const isComputed = this.definitionOf(unaliased(id, this.origin.definitions)) !== undefined;
    return (isComputed ? withoutDictionary : decode)(this.stored(id));
  }

  private placing(place: string, work: () => Column): Column {
    return at(place, () => watchWarnings((warning) => this.warnings.push({ ...warning, place, unit: 'value' }), work));
  }

  /** A task that takes over from another finds that one's computed columns in its source. */
  private definitionOf(id: ColumnId): Definition | undefined {
    const definition = this.origin.definitions.get(id);
    return definition && !this.origin.source.has(id) ? definition : undefined;
  }

  private fetch(id: ColumnId, remembers: boolean): Column {
    const { selection } = this;
    const added = this.added.get(id);
    if (added) return added();
    const definition = this.definitionOf(id);
    if (selection && (selection.previous.holds(id) || !(definition || selection.sourceRows.distinct)))
      return gather(selection.previous.stored(id, remembers), selection.rows);
    if (!definition) return this.origin.source.read(id, selection?.sourceRows);
    if (definition.isAlias) return this.stored(definition.needs[0], remembers);
    for (const needed of this.missingFor(definition)) this.stored(needed);
    return this.placing(definition.place, () => evaluateEncoded(definition.expression, this));
  }

  /** Whether this morsel or an earlier one has the column. */
  private holds(id: ColumnId): boolean {
    return this.storedColumns.has(id) || this.added.has(id) || (this.selection?.previous.holds(id) ?? false);
  }

  /** The computed columns that a definition rests on, earliest first, so that a long pipeline needs no deep recursion. */
  private missingFor(definition: Definition): ColumnId[] {
    const missing = new Set<ColumnId>();
    const add = ({ needs }: Definition): void =>
      needs.forEach((id) => this.definitionOf(id) && !this.holds(id) && missing.add(id));
    add(definition);
    for (const id of missing) add(this.definitionOf(id) as Definition);
    return [...missing].sort((a, b) => a - b);
  }
}
