import { Leniency, Mark } from '../../../../assembly/json/kinds.js';
import type { Column } from '../../../columns/column.js';
import { not, or, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { keepWhere } from '../../../columns/select.js';
import { valueAt } from '../../../columns/values.js';
import {
  containsType,
  type DataType,
  isInterval,
  isNested,
  STRING,
  type StructType,
  typeName,
} from '../../../types/data-type.js';
import { abridge, FlintheadError, quoteName, unsupported } from '../../../types/errors.js';
import { readSchemaText } from '../../../types/schema-text.js';
import { showValue } from '../../../types/value.js';
import { coerce, mismatch } from '../../signatures/coercion.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import type { Call, Expression, Settings } from '../../expressions/expression.js';
import { handleFailures } from '../../expressions/failures.js';
import type { SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { parsingProgram } from '../../time/with-pattern.js';
import { sparkLeaves } from './leaves.js';
import { JsonOptions, patternsWithin, type TimeFormats } from './options.js';
import { TapeReader } from './read.js';
import { kindFlags, Kinds, parseJson, type Tokens } from './tape.js';

interface Parsing {
  readonly leniency: number;
  readonly formats: TimeFormats;
  /** The index of the field that takes the text of a malformed document, or -1. */
  readonly corruptField: number;
}

/** Set where a document is not JSON, is `null`, or has a value that did not fit. */
function malformedFlags(roots: Tokens, reader: TapeReader): Column {
  const nulls = kindFlags(roots, Kinds.Null);
  return reader.misfits ? or(nulls, validFlags(kernels.firstJsonMarks(roots, Mark.Misfit))) : nulls;
}

/** Only a blank document gives a null struct; a malformed one gives null fields. */
function readRecords(text: Column, roots: Tokens, reader: TapeReader, type: StructType, corruptField: number): Column {
  const struct = reader.readStruct(
    roots,
    type.fields,
    [...type.fields.keys()].filter((index) => index !== corruptField),
  );
  const children =
    corruptField < 0
      ? struct.children
      : struct.children.toSpliced(corruptField, 0, keepWhere(text, malformedFlags(roots, reader)));
  return { ...struct, children, validity: not(kindFlags(roots, Kinds.Blank)).values };
}

const parseDocuments = operation<Parsing>('from_json', {
  // A null row is parsed as a blank one.
  handlesNulls: true,
  run([text], { type, onFailure, options: { leniency, formats, corruptField } }) {
    const roots = parseJson(text, leniency);
    const reader = new TapeReader('spark', sparkLeaves(formats, (leniency & Leniency.NotFinite) !== 0));
    const result =
      type.kind === 'struct'
        ? readRecords(text, roots, reader, type, corruptField)
        : reader.read(roots, type, type.kind === 'array' && type.element.kind === 'struct');
    if (!onFailure) return result;
    const sample = (row: number): string => showValue(valueAt(text, STRING, row), STRING);
    handleFailures({ ...result, validity: not(malformedFlags(roots, reader)).values }, [text], {
      onFailure,
      error: (row) =>
        new FlintheadError(
          'MALFORMED_RECORD_IN_PARSING',
          `${sample(row)} is not JSON of the type ${abridge(typeName(type))}. Set the option mode to PERMISSIVE to get nulls instead.`,
        ),
      reason: 'were not JSON of the wanted type, and gave nulls',
      sample,
    });
    return result;
  },
});

function checkSchema(type: DataType): void {
  if (!isNested(type))
    throw mismatch(`The schema of from_json must be a struct, an array or a map, not ${typeName(type)}.`);
  if (containsType(type, (part) => part.kind === 'map' && part.key.kind !== 'string'))
    throw mismatch(`The maps in the schema of from_json must have strings as keys, unlike those of ${typeName(type)}.`);
  if (containsType(type, isInterval)) throw unsupported('An interval in the schema of from_json');
}

function corruptFieldOf(type: DataType, options: JsonOptions): number {
  if (type.kind !== 'struct') return -1;
  const name = options.text('columnNameOfCorruptRecord') ?? '_corrupt_record';
  const index = type.fields.findIndex((field) => field.name === name);
  if (index < 0 || type.fields[index].type.kind === 'string') return index;
  throw new FlintheadError(
    'INVALID_CORRUPT_RECORD_TYPE',
    `The field ${quoteName(name)} takes malformed documents, so it must be a string.`,
  );
}

export function fromJson(
  text: Expression,
  type: DataType,
  settings: Settings,
  onFailure: Call['onFailure'],
  options = new JsonOptions(undefined, 'from_json'),
): Expression {
  checkSchema(type);
  const formats = options.timeFormats(settings);
  for (const [pattern] of patternsWithin(type, formats)) parsingProgram(pattern);
  const parsing = { leniency: options.leniency(), formats, corruptField: corruptFieldOf(type, options) };
  return parseDocuments(type, [coerce(text, STRING, settings, 'The text of from_json')], parsing, onFailure);
}

function schemaOf(schema: Expression): DataType {
  const text = schema.type.kind === 'string' && isConstant(schema) ? constantValue(schema) : null;
  if (text !== null) return readSchemaText(text as string);
  throw new FlintheadError(
    'INVALID_SCHEMA',
    "The schema of from_json must be a constant string, such as 'id INT, name STRING'.",
  );
}

export const FROM_JSON: SqlFunction = {
  names: ['from_json'],
  arity: [2, 3],
  label: ([text, schema]) => (/^\s*map\s*</i.test(schema) ? 'entries' : `from_json(${text})`),
  differences:
    'A document with a syntax error gives only nulls; Spark keeps the earlier fields if the error directly follows a key of an inner object. ' +
    'An escape for half a surrogate pair reads as `?`, also within a value that is kept as text. ' +
    'A string that is not base64 nulls only its own field; in Spark, one that ends within a group of four can null the document. ' +
    'Of a key that stands three times or more in one object, only the first and the last value are tried. ' +
    'Refused: 128 to 255 as a tinyint (Spark makes them negative), more seconds than a timestamp holds (Spark wraps them around), intervals, enableDateTimeParsingFallback, and other locales than en-US.',
  bind([text, schema, map], binding) {
    const options = new JsonOptions(map, binding.name);
    const mode = options.text('mode')?.toUpperCase();
    if (mode === 'DROPMALFORMED')
      throw new FlintheadError(
        'PARSE_MODE_UNSUPPORTED',
        'from_json cannot drop rows. Use the mode PERMISSIVE or FAILFAST.',
      );
    return fromJson(text, schemaOf(schema), binding, mode === 'FAILFAST' ? 'raise' : undefined, options);
  },
};
