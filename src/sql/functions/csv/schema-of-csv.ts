import { withScratch } from '../../../memory/arena.js';
import { toValues } from '../../../columns/values.js';
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DATE,
  decimal,
  DOUBLE,
  INT,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  typeName,
} from '../../../types/data-type.js';
import { mismatch } from '../../signatures/coercion.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { literal } from '../../expressions/expression.js';
import type { SqlFunction } from '../../signatures/function.js';
import { type CsvOptions, csvOptions, REFUSED_OPTIONS } from './options.js';
import { splitLine } from './split.js';
import { readValues } from './values.js';

/** Spark infers a decimal only for a number whose last digit is that of the ones. */
function wholeDecimal(text: string): DataType[] {
  const [, whole, fraction = '', exponent = '0'] = /^[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  const precision = `${whole}${fraction}`.replace(/^0+(?=\d)/, '').length;
  const isWhole = whole !== undefined && fraction.length === Number(exponent);
  return isWhole && precision > 0 && precision <= MAX_PRECISION ? [decimal(precision, 0)] : [];
}

function inferred(text: string | null, options: CsvOptions): DataType {
  if (!text || text === options.nullValue) return STRING;
  const candidates = [
    INT,
    BIGINT,
    ...wholeDecimal(text),
    DOUBLE,
    ...(options.prefersDate ? [DATE] : []),
    TIMESTAMP,
    BOOLEAN,
  ];
  // Inference asks more of a date than reading does, or every timestamp would pass for one.
  const strict = { ...options, formats: { ...options.formats, date: options.formats.date ?? 'yyyy-MM-dd' } };
  return (
    candidates.find((type) => withScratch(() => toValues(readValues([text], type, strict), type)[0] !== null)) ?? STRING
  );
}

export const SCHEMA_OF_CSV: SqlFunction = {
  names: ['schema_of_csv'],
  arity: [1, 2],
  label: ([text]) => `schema_of_csv(${text})`,
  differences: `${REFUSED_OPTIONS} So is prefersDecimal.`,
  bind([text, map], binding) {
    const line = text.type.kind === 'string' && isConstant(text) ? (constantValue(text) as string | null) : null;
    if (!line) throw mismatch('schema_of_csv takes a constant string that is neither null nor empty.');
    const options = csvOptions(map, binding);
    const fields = splitLine(line, options).map(
      (field, index) => `_c${index}: ${typeName(inferred(field, options)).toUpperCase()}`,
    );
    return literal(`STRUCT<${fields.join(', ')}>`, STRING);
  },
};
