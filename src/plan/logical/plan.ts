// The few operators that all steps come down to.
import type { DataType as ArrowType, Field } from 'apache-arrow';
import type { Data } from '../../columns/from-arrow.js';
import type { Aggregation, Generation, SortKey, WindowCall, Windowing } from '../../sql/expressions/deferred.js';
import type { ColumnId, Expression, NamedColumn } from '../../sql/expressions/expression.js';
import type { BatchWarning } from '../../sql/expressions/failures.js';
import type { ArrowBatch, TableProvider } from '../table-provider.js';

export interface Attribute extends NamedColumn {
  /** The input's own field, for as long as no step has computed on the column. */
  readonly field?: Field<ArrowType> | undefined;
}

interface Operator {
  /**
   * The columns that later steps can name. Those of the input stay within an expression's reach by their ids, until
   * the optimiser makes this exactly the columns that the operator has to give.
   */
  readonly schema: readonly Attribute[];
}

interface RowOperator extends Operator {
  readonly input: Plan;
  /** The step, as errors and the report name it. */
  readonly place: string;
}

export interface Scan extends Operator {
  readonly operator: 'scan';
  readonly provider: TableProvider;
  /** The id of each of the provider's fields. */
  readonly ids: readonly ColumnId[];
  /** Set by the optimiser: what the provider may skip rows by, and how many it need give. */
  readonly filter?: Expression | undefined;
  readonly limit?: number | undefined;
}

export interface Computed {
  readonly id: ColumnId;
  readonly name: string;
  readonly expression: Expression;
}

/** Adds columns. Renaming, reordering and dropping need nothing but the schema. */
export interface Project extends RowOperator {
  readonly operator: 'project';
  readonly computed: readonly Computed[];
}

/** Rows that a filter drops, where the user may not expect it to. */
export interface Discards {
  /** Completes "3 rows …". */
  readonly reason: string;
  readonly sample: Expression;
}

export interface Filter extends RowOperator {
  readonly operator: 'filter';
  readonly condition: Expression;
  readonly discards?: Discards | undefined;
}

/** The rows of each input in turn. Their columns line up with the schema by position, with equal Arrow types. */
export interface Union extends Operator {
  readonly operator: 'union';
  readonly inputs: readonly Plan[];
}

/** For each key, the row with the greatest value; of equals, and without `greatest`, the first. */
export interface OnePerKey extends RowOperator {
  readonly operator: 'one-per-key';
  readonly keys: readonly Expression[];
  readonly greatest?: Expression | undefined;
}

/** One row for each key and time, with the key's next time in `next`. */
export interface Timeline extends RowOperator {
  readonly operator: 'timeline';
  readonly keys: readonly Expression[];
  readonly time: Expression;
  readonly next: ColumnId;
}

/** Expressions of one type, on the input and on the other table. */
export interface KeyPair {
  readonly input: Expression;
  readonly table: Expression;
}

interface BuildSide {
  /** Set by the optimiser: the side whose keys go into the hash table. The default is the table. */
  readonly build?: 'input' | 'table' | undefined;
}

/** The input's rows that have a match in the table, or with `anti` those that have none. */
export interface SemiJoin extends RowOperator, BuildSide {
  readonly operator: 'semi-join';
  readonly table: Plan;
  readonly anti: boolean;
  /** A null key matches nothing. */
  readonly keys: readonly KeyPair[];
  /** These must be equal too, and here null equals null. */
  readonly alsoEqual: readonly KeyPair[];
}

/** The table's rows that no input row matches, then the input's. Columns line up as in a union, and null keys match. */
export interface Upsert extends RowOperator {
  readonly operator: 'upsert';
  readonly table: Plan;
  readonly keys: readonly KeyPair[];
}

/** Values that a lookup could not find. */
export type WarningListener = (warning: BatchWarning) => void;

/** Adds a column that is worked out on the calling thread, a batch at a time, by code that may wait or load data. */
export interface Lookup extends RowOperator {
  readonly operator: 'lookup';
  /** Columns of the input, which `find` gets as they are stored. */
  readonly args: readonly Attribute[];
  readonly result: ColumnId;
  /** A step that does the same to a table of just the arguments, by these names, and adds the column `found`. */
  alone(names: readonly string[], found: string): object;
  find(batch: ArrowBatch, warn: WarningListener): Promise<Data>;
}

/** A row for each element of a list, with the generator's columns added. */
export interface Explode extends RowOperator {
  readonly operator: 'explode';
  readonly generation: Generation;
}

export interface Limit extends RowOperator {
  readonly operator: 'limit';
  readonly count: number;
}

/** A stable sort. */
export interface Sort extends RowOperator {
  readonly operator: 'sort';
  readonly keys: readonly SortKey[];
  /** Set by the optimiser: only so many rows are needed. */
  readonly limit?: number | undefined;
}

/** Its schema is the input's columns, then the table's. A null key matches nothing. */
export interface Join extends RowOperator, BuildSide {
  readonly operator: 'join';
  readonly table: Plan;
  readonly keys: readonly KeyPair[];
  readonly how: 'inner' | 'left' | 'right' | 'full';
}

/** The first row of each key, with the calls' results added. Without keys, one row of just the results. */
export interface Aggregate extends RowOperator {
  readonly operator: 'aggregate';
  readonly keys: readonly Expression[];
  readonly calls: readonly Aggregation[];
}

/** Adds the results of calls over one window. */
export interface Window extends RowOperator {
  readonly operator: 'window';
  readonly over: Windowing;
  readonly calls: readonly WindowCall[];
}

/** Adds the column `ROW_NUMBER`. The optimiser puts it under the operators that read that. */
export interface NumberRows extends RowOperator {
  readonly operator: 'number-rows';
}

export type Plan =
  | NumberRows
  | Sort
  | Join
  | Aggregate
  | Window
  | Explode
  | Limit
  | Lookup
  | Scan
  | Project
  | Filter
  | Union
  | OnePerKey
  | Timeline
  | SemiJoin
  | Upsert;
