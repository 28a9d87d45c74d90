// The functions of metalus and spetlr under their own names. Each is one step.
import type { Table } from 'apache-arrow';
import type { Step } from '../steps/index.js';
import { FlintheadError } from '../types/errors.js';
import type { SchemaInput } from '../types/schema.js';
import { transform } from './transform.js';

/** metalus's Transformations object: `{ columnDetails, filter, standardizeColumnNames }`. */
export type Transforms = NonNullable<Extract<Step, { readonly type: 'MapToDestinationSchema' }>['transforms']>;

/** The step MapToDestinationSchema. */
export function mapToDestinationSchema(
  input: Table,
  destinationSchema: SchemaInput,
  transforms: Transforms = {},
  addNewColumns = true,
): Promise<Table> {
  return transform(input, [{ type: 'MapToDestinationSchema', destinationSchema, transforms, addNewColumns }]);
}

/** The step MapToDestinationDataFrame. */
export function mapToDestinationDataFrame(
  input: Table,
  destinationDataFrame: Table,
  transforms: Transforms = {},
  addNewColumns = true,
): Promise<Table> {
  return transform(input, [{ type: 'MapToDestinationDataFrame', destinationDataFrame, transforms, addNewColumns }]);
}

/** The step MergeDataFrames. */
export function mergeDataFrames(
  input: Table,
  destinationDataFrame: Table,
  transforms: Transforms = {},
  addNewColumns = true,
  distinct = false,
): Promise<Table> {
  return transform(input, [{ type: 'MergeDataFrames', destinationDataFrame, transforms, addNewColumns, distinct }]);
}

/** The step ApplyTransforms. */
export function applyTransforms(input: Table, transforms: Transforms): Promise<Table> {
  return transform(input, [{ type: 'ApplyTransforms', transforms }]);
}

/** The step ApplyFilter. */
export function applyFilter(input: Table, expression: string): Promise<Table> {
  return transform(input, [{ type: 'ApplyFilter', expression }]);
}

/** The step StandardizeColumnNames. */
export function standardizeColumnNames(input: Table): Promise<Table> {
  return transform(input, [{ type: 'StandardizeColumnNames' }]);
}

/** The step ConcatDfs. */
export async function concatDfs(tables: readonly Table[]): Promise<Table> {
  if (tables.length === 0) throw new FlintheadError('INVALID_INPUT', 'concatDfs needs at least one table.');
  return transform(tables[0], [{ type: 'ConcatDfs', tables: tables.slice(1) }]);
}

/** The step MergeIntoTarget. It gives the merged table, and leaves the target as it was. */
export function mergeDfIntoTarget(input: Table, target: Table, joinCols: readonly string[]): Promise<Table> {
  return transform(input, [{ type: 'MergeIntoTarget', target, joinCols }]);
}

/** The step DropOldestDuplicates. */
export function dropOldestDuplicates(input: Table, cols: readonly string[], orderByColumn: string): Promise<Table> {
  return transform(input, [{ type: 'DropOldestDuplicates', cols, orderByColumn }]);
}
