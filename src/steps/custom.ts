// The step for code of the user's own. It holds a function, so no pipeline file can name it.
import {
  type Data,
  type DataType as ArrowType,
  makeData,
  RecordBatch,
  type Schema,
  Struct,
  type Table,
} from 'apache-arrow';
import { scan, toSchema } from '../plan/logical/build.js';
import type { Plan } from '../plan/logical/plan.js';
import type { ArrowBatch, TableProvider } from '../plan/table-provider.js';
import { fromArrowType, sameArrowType, toArrowField } from '../types/arrow.js';
import { typeName } from '../types/data-type.js';
import { FlintheadError, quoteName } from '../types/errors.js';
import { isRecord, readSchema, type SchemaInput } from '../types/schema.js';
import type { StepContext } from './common/step.js';

/** Gives the rows that take a batch's place. */
export type BatchFunction = (batch: RecordBatch) => RecordBatch | Table | Promise<RecordBatch | Table>;

/** A step of your own. Make one with `customStep`. */
export interface CustomStep {
  readonly type: 'Custom';
  readonly map: BatchFunction;
  readonly schema?: SchemaInput | undefined;
}

/**
 * A step from a function over record batches. It runs on the calling thread, batch after batch, and
 * how rows fall into batches may vary. `schema` is that of its results, if they differ from its input.
 */
export function customStep(map: BatchFunction, schema?: SchemaInput): CustomStep {
  return { type: 'Custom', map, schema };
}

export const isCustomStep = (step: unknown): step is CustomStep =>
  isRecord(step) && step.type === 'Custom' && typeof step.map === 'function';

function resultFields(schema: SchemaInput): TableProvider['fields'] {
  const isArrow =
    typeof schema !== 'string' && schema.fields?.every((field) => isRecord(field.type) && 'typeId' in field.type);
  return isArrow ? (schema as Schema).fields : readSchema(schema).map(({ name, type }) => toArrowField(name, type));
}

function checkedColumns(batch: RecordBatch, fields: TableProvider['fields'], place: string): Data<ArrowType>[] {
  const mismatch = (problem: string): FlintheadError =>
    new FlintheadError('SCHEMA_MISMATCH', `${problem}. Give customStep the schema of what the function returns.`, {
      place,
    });
  const names = (list: TableProvider['fields']): string => list.map(({ name }) => quoteName(name)).join(', ');
  if (names(batch.schema.fields) !== names(fields))
    throw mismatch(`The function gave the columns ${names(batch.schema.fields)}, not ${names(fields)}`);
  return fields.map(({ name, type }, index) => {
    const data = batch.data.children[index] as Data<ArrowType>;
    if (sameArrowType(data.type, type)) return data;
    throw mismatch(
      `The function gave ${quoteName(name)} as ${String(data.type)}, not as ${String(type)} (${typeName(fromArrowType(type))})`,
    );
  });
}

export function planCustomStep(input: Plan, { map, schema }: CustomStep, { place, data }: StepContext): Plan {
  const given = toSchema(input.schema);
  const fields = schema === undefined ? given.fields : resultFields(schema);

  async function call({ length, columns }: ArrowBatch): Promise<readonly RecordBatch[]> {
    try {
      const result = await map(
        new RecordBatch(
          given,
          makeData({ type: new Struct(given.fields), length, nullCount: 0, children: [...columns] }),
        ),
      );
      if (!isRecord(result) || !('schema' in result)) throw new Error('it must return a RecordBatch or a Table');
      return 'batches' in result ? (result as Table).batches : [result];
    } catch (cause) {
      throw new FlintheadError(
        'CUSTOM_STEP_FAILED',
        `The function failed: ${cause instanceof Error ? cause.message : String(cause)}`,
        { place, cause },
      );
    }
  }
  const mapped = async (batch: ArrowBatch): Promise<ArrowBatch[]> =>
    (await call(batch))
      .filter(({ numRows }) => numRows > 0)
      .map((result) => ({ length: result.numRows, columns: checkedColumns(result, fields, place) }));
  return scan(data.mapBatches(input, fields, mapped));
}
