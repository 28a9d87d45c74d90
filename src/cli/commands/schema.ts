import { FileRun } from '../../api/file-run.js';
import { type DataType, type StructField, typeName } from '../../types/data-type.js';
import { backtickedIfNeeded } from '../../types/names.js';
import type { Command } from '../common/command.js';
import { READ_FLAGS, RUN_FLAGS } from '../common/flags.js';
import { type InputFlags, openInputs, optionsOf } from '../common/inputs.js';
import { print, tellWarnings } from '../common/messages.js';

function fieldDdl({ name, type }: StructField, separator: string): string {
  return backtickedIfNeeded(name) + separator + typeDdl(type);
}

function typeDdl(type: DataType): string {
  if (type.kind === 'struct') return `struct<${type.fields.map((field) => fieldDdl(field, ':')).join(',')}>`;
  if (type.kind === 'map') return `map<${typeDdl(type.key)},${typeDdl(type.value)}>`;
  return type.kind === 'array' ? `array<${typeDdl(type.element)}>` : typeName(type);
}

export const command: Command = {
  usage: 'schema INPUT... [OPTIONS]',
  about: `Prints the columns and their types as DDL, which --schema takes back.
The types of CSV and JSON are inferred from the whole file, or from the start of a stream.`,
  sections: { Reading: { ...READ_FLAGS, threads: RUN_FLAGS.threads } },

  run: (paths, flags: InputFlags) =>
    FileRun.with(openInputs({ steps: [] }, paths, optionsOf(flags)), async (run) => {
      const { plan } = await run.prepare(true);
      tellWarnings(run.report().warnings);
      await print(plan.schema.map((column) => fieldDdl(column, ' ')).join(',\n'));
    }),
};
