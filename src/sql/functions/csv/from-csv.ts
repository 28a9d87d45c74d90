import { type Column, structColumn } from '../../../columns/column.js';
import { bytesAt } from '../../../memory/pages.js';
import { fromValues, toValues } from '../../../columns/values.js';
import { BOOLEAN, isInterval, isNested, STRING, type StructType, typeName } from '../../../types/data-type.js';
import { abridge, FlintheadError, quoteName, unsupported } from '../../../types/errors.js';
import { parseFieldsOrType } from '../../../types/ddl.js';
import { showValue } from '../../../types/value.js';
import { coerce } from '../../signatures/coercion.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import type { Expression } from '../../expressions/expression.js';
import { handleFailures } from '../../expressions/failures.js';
import type { SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { parsingProgram } from '../../time/with-pattern.js';
import { type CsvOptions, csvOptions, REFUSED_OPTIONS } from './options.js';
import { splitLine } from './split.js';
import { patternOf, readValues } from './values.js';

const parseLines = operation<CsvOptions>('from_csv', {
  scripted: true,
  throws: true,
  run([text], { type, options, onFailure }): Column {
    const lines = toValues(text, STRING) as (string | null)[];
    const { fields } = type as StructType;
    const dataFields = fields.filter(({ name }) => name !== options.corruptName);
    const rows = lines.map((line) => splitLine(line ?? '', options));
    const isSound = rows.map((row, index) => lines[index] === null || row.length === dataFields.length);
    const columns = dataFields.map((field, index) => {
      const texts = rows.map((row) => (row[index] === options.nullValue ? null : (row[index] ?? null)));
      const column = readValues(texts, field.type, options);
      if (column.validity)
        bytesAt(column.validity, column.length).forEach(
          (isValid, row) => (isSound[row] &&= !!isValid || texts[row] === null),
        );
      return column;
    });
    const sample = (row: number): string => showValue(lines[row], STRING);
    const sound = fromValues(isSound, BOOLEAN);
    handleFailures({ ...sound, validity: sound.values }, [text], {
      onFailure,
      error: (row) =>
        new FlintheadError(
          'MALFORMED_RECORD_IN_PARSING',
          `${sample(row)} is not CSV of the type ${abridge(typeName(type))}. Set the option mode to PERMISSIVE to get nulls instead.`,
        ),
      reason: 'were not CSV of the wanted type',
      sample,
    });
    const corrupt = fields.findIndex(({ name }) => name === options.corruptName);
    if (corrupt >= 0)
      columns.splice(
        corrupt,
        0,
        fromValues(
          lines.map((line, row) => (isSound[row] ? null : line || null)),
          STRING,
        ),
      );
    return structColumn(lines.length, columns);
  },
});

function schemaOf(schema: Expression, options: CsvOptions): StructType {
  const text = schema.type.kind === 'string' && isConstant(schema) ? constantValue(schema) : null;
  const type = text === null ? undefined : parseFieldsOrType(text as string);
  if (type?.kind !== 'struct')
    throw new FlintheadError(
      'INVALID_SCHEMA',
      "The schema of from_csv must be a constant list of fields, such as 'id INT, name STRING'.",
    );
  for (const field of type.fields) {
    const pattern = patternOf(field.type, options);
    if (pattern !== undefined) parsingProgram(pattern);
    if (isInterval(field.type)) throw unsupported('An interval in the schema of from_csv');
    if (isNested(field.type) || field.type.kind === 'void')
      throw new FlintheadError(
        'UNSUPPORTED_DATATYPE',
        `from_csv cannot read ${quoteName(field.name)} as ${typeName(field.type)}. Read it as a string.`,
      );
    if (field.name === options.corruptName && field.type.kind !== 'string')
      throw new FlintheadError(
        'INVALID_CORRUPT_RECORD_TYPE',
        `The field ${quoteName(field.name)} takes malformed lines, so it must be a string.`,
      );
  }
  return type;
}

export const FROM_CSV: SqlFunction = {
  names: ['from_csv'],
  arity: [2, 3],
  scripted: true,
  label: ([text]) => `from_csv(${text})`,
  differences: `Integers must be in ASCII digits. ${REFUSED_OPTIONS} So are the malformed lines in which Spark adds or drops characters: an escape after a closing quote, and some stray quotes at the end of a line or beside a separator of several characters.`,
  bind([text, schema, map], binding) {
    const options = csvOptions(map, binding);
    if (options.mode === 'DROPMALFORMED')
      throw new FlintheadError(
        'PARSE_MODE_UNSUPPORTED',
        'from_csv cannot drop rows. Use the mode PERMISSIVE or FAILFAST.',
      );
    const lines = coerce(text, STRING, binding, 'The text of from_csv');
    return parseLines(schemaOf(schema, options), [lines], options, options.mode === 'FAILFAST' ? 'raise' : undefined);
  },
};
