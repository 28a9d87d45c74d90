import { project } from '../../plan/logical/build.js';
import { arrayOf, type DataType, mapOf, sameType, structOf } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { findNamed, unknownColumn } from '../../types/names.js';
import { conformed } from '../common/columns.js';
import { defaulted, flag, required, text, textOrNumber } from '../common/options.js';
import { defineStep } from '../common/step.js';

function withFieldRenamed(type: DataType, from: string, rename: (name: string) => string): DataType {
  const within = (child: DataType): DataType => withFieldRenamed(child, from, rename);
  if (type.kind === 'array') return arrayOf(within(type.element));
  if (type.kind === 'map') return mapOf(within(type.key), within(type.value));
  if (type.kind !== 'struct') return type;
  const found = findNamed(type.fields, from);
  const newName = found && rename(found.name);
  if (found && type.fields.some((field) => field !== found && field.name === newName))
    throw new FlintheadError(
      'COLUMN_ALREADY_EXISTS',
      `The field ${quoteName(found.name)} would become ${quoteName(rename(found.name))}, which its struct has already.`,
    );
  return structOf(
    type.fields.map((field) => ({ name: field === found ? rename(field.name) : field.name, type: within(field.type) })),
  );
}

export const replaceStringInColumnName = defineStep({
  types: ['ReplaceStringInColumnName'],
  summary: "Replaces some text in one column's name.",
  options: {
    columnName: required(text, 'The column to rename.'),
    pattern: required(textOrNumber, 'The text to find. It is no regular expression.'),
    replacement: required(textOrNumber, 'What it becomes.'),
    replaceRecursively: defaulted(flag, false, 'Renames struct fields of that name too, also inside arrays and maps.'),
  },
  example: {
    input: { schema: 'old_id int, item struct<old_id:int>', rows: [[1, { old_id: 7 }]] },
    options: { columnName: 'old_id', pattern: 'old', replacement: 'new', replaceRecursively: true },
  },
  plan(input, { columnName, pattern, replacement, replaceRecursively }, context) {
    const found = findNamed(input.schema, columnName);
    let isKnown = found !== undefined;
    const rename = (name: string): string => {
      isKnown = true;
      return name.replaceAll(pattern, () => replacement);
    };
    const outputs = input.schema.map((column) => {
      const name = column === found ? rename(column.name) : column.name;
      const type = replaceRecursively ? withFieldRenamed(column.type, columnName, rename) : column.type;
      return sameType(type, column.type) ? { ...column, name } : conformed(column, { name, type }, context);
    });
    if (!isKnown) throw unknownColumn(columnName, input.schema);
    return project(input, outputs, context.place);
  },
});
