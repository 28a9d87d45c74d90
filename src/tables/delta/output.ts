// A table as the output of a run.
import { Schema } from 'apache-arrow';
import { newTable } from '../../exec/arrow/tables.js';
import type { Output } from '../../formats/common/format.js';
import type { WriteOptions } from '../../formats/common/options.js';
import { pairByName, withNewFields } from '../../steps/common/drift.js';
import { sameType, type StructField, typeName } from '../../types/data-type.js';
import { FlintheadError, placed, quoteName } from '../../types/errors.js';
import type { Metadata } from './actions.js';
import { requireRemovable } from './protocol.js';
import { tableRows } from './read.js';
import { schemaOf } from './schema.js';
import { applyChange, fieldsOf, loadForWriting, newMetadata, requirePartitioning } from './transaction.js';

const MODE_NAMES = { create: 'ErrorIfExists', append: 'Append', overwrite: 'Overwrite' };

/** Nothing of the rows may be dropped. */
function checkColumns(metadata: Metadata, given: readonly StructField[], warn: (message: string) => void): void {
  const { fields } = schemaOf(metadata);
  const paired = pairByName(fields, given);
  const mismatch = (problem: string): FlintheadError =>
    new FlintheadError(
      'DELTA_METADATA_MISMATCH',
      `${problem}. Drop it first, or overwrite with \`overwriteSchema\` (--overwrite-schema).`,
    );
  const known = new Set(paired);
  const extra = given.find((field) => !known.has(field));
  if (extra) throw mismatch(`The table has no column ${quoteName(extra.name)}`);
  fields.forEach(({ name, type }, index) => {
    const grown = withNewFields(type, paired[index]?.type ?? type);
    if (!sameType(grown, type))
      throw mismatch(`${quoteName(name)} has a field that the table lacks, making it ${typeName(grown)}`);
    if (!paired[index]) warn(`The rows have no column ${quoteName(name)}, so it is null.`);
  });
}

/** The table is read now, before any input. So an overwrite of an input notices every commit that it has not seen. */
export async function tableOutput(root: string, options: WriteOptions): Promise<Output> {
  const { mode = 'create', partitionBy, overwriteSchema } = options;
  const base = await loadForWriting(root);
  if (base && mode === 'create')
    throw new FlintheadError('DELTA_PATH_EXISTS', 'The Delta table exists. Give `mode` (--mode) append or overwrite.');
  if (base && mode === 'overwrite') requireRemovable(base);
  const kept = overwriteSchema ? undefined : base;
  if (kept) requirePartitioning(kept.metadata, partitionBy);
  return {
    path: root,
    canRestart: true,
    model: kept && newTable(new Schema([...tableRows(kept).fields]), []),
    async write(rows, context) {
      const { schema } = rows;
      try {
        const metadata =
          kept?.metadata ?? newMetadata(schema, partitionBy ?? base?.metadata.partitionColumns ?? [], base?.metadata);
        checkColumns(metadata, fieldsOf(schema), context.warn);
        const change = {
          root,
          base,
          metadata,
          removed: base && mode === 'overwrite' ? base.files : [],
          isBlindAppend: mode === 'append',
          operation: 'WRITE',
          parameters: { mode: MODE_NAMES[mode], partitionBy: JSON.stringify(metadata.partitionColumns) },
        };
        if ((await applyChange(change, rows, { ...context, options })) === undefined)
          throw new FlintheadError(
            'DELTA_CONCURRENT_WRITE',
            'Another writer changed the table meanwhile. Nothing was written; try again.',
          );
      } catch (error) {
        throw placed(root, error);
      }
    },
  };
}
