// Spark's own inference, which unlike that for files may round a number.
import { Trait } from '../../../../assembly/json/kinds.js';
import { fromValues } from '../../../columns/values.js';
import { withScratch } from '../../../memory/arena.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  type DataType,
  decimal,
  DOUBLE,
  MAX_PRECISION,
  STRING,
  structOf,
  typeName,
} from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { backtickedIfNeeded } from '../../../types/names.js';
import { showValue } from '../../../types/value.js';
import { literal } from '../../expressions/expression.js';
import { mismatch } from '../../signatures/coercion.js';
import { requireConstant, type SqlFunction } from '../../signatures/function.js';
import { JsonOptions } from './options.js';
import { MAX_INNER_KEYS, MAX_LEVELS, type Shape, surveyTokens } from './shape.js';
import { Kinds, parseJson } from './tape.js';
import { byName } from './write.js';

const BIGINT_DIGITS = 20;

interface Inference {
  readonly primitivesAsString?: boolean;
  readonly dropFieldIfAllNull?: boolean;
}

function numberType({ seen, whole }: Shape): DataType {
  if (seen & (Kinds.Fraction | Kinds.NotFinite) || whole > MAX_PRECISION) return DOUBLE;
  return seen & Trait.Wide ? decimal(Math.max(whole, seen & Kinds.Integer ? BIGINT_DIGITS : 0), 0) : BIGINT;
}

/** Undefined for what Spark leaves out: objects without fields, and arrays of them. An empty string counts as a null. */
export function sparkType(shape: Shape, inference: Inference = {}): DataType | undefined {
  const kinds = shape.seen & (Kinds.Value | Trait.Wide);
  if (kinds === 0) return inference.dropFieldIfAllNull ? undefined : STRING;
  if (kinds === Kinds.Array && shape.elements) {
    const element = sparkType(shape.elements, inference);
    return element && arrayOf(element);
  }
  if (kinds === Kinds.Object && shape.fields) {
    const fields = Array.from(shape.fields).flatMap(([name, field]) => {
      const type = sparkType(field, inference);
      return type ? [{ name, type }] : [];
    });
    return fields.length ? structOf(fields.sort(byName)) : undefined;
  }
  if (kinds === Kinds.Array || kinds === Kinds.Object) {
    throw new FlintheadError(
      'LIMIT_EXCEEDED',
      `The JSON is more than ${MAX_LEVELS} levels deep, or its objects have more than ${MAX_INNER_KEYS} distinct keys at one place. Give a schema, with a MAP where keys are data.`,
    );
  }
  if (inference.primitivesAsString || kinds & ~(Kinds.Boolean | Kinds.Number | Kinds.NotFinite | Trait.Wide))
    return STRING;
  if (kinds & Kinds.Boolean) return kinds & ~Kinds.Boolean ? STRING : BOOLEAN;
  return numberType(shape);
}

function sqlText(type: DataType): string {
  if (type.kind === 'array') return `ARRAY<${sqlText(type.element)}>`;
  if (type.kind !== 'struct') return typeName(type).toUpperCase();
  return `STRUCT<${type.fields.map((field) => `${backtickedIfNeeded(field.name)}: ${sqlText(field.type)}`).join(', ')}>`;
}

export const SCHEMA_OF_JSON: SqlFunction = {
  names: ['schema_of_json'],
  arity: [1, 2],
  label: ([text]) => `schema_of_json(${text})`,
  differences:
    'A key that stands twice in one object gives one field. The options prefersDecimal and inferTimestamp are refused.',
  bind(args, binding) {
    const text = requireConstant(args, 0, binding);
    if (typeof text !== 'string') throw mismatch('schema_of_json takes a string that is not null.');
    const options = new JsonOptions(args[1], binding.name);
    const refused = ['prefersDecimal', 'inferTimestamp'].find((name) => options.flag(name));
    if (refused) throw unsupported(`The option ${refused} of schema_of_json`);
    const shape = withScratch(() => surveyTokens(parseJson(fromValues([text], STRING), options.leniency())));
    if (shape.seen & Kinds.Fault)
      throw new FlintheadError(
        'MALFORMED_RECORD_IN_PARSING',
        `schema_of_json takes JSON, and ${showValue(text, STRING)} is not.`,
      );
    const type = sparkType(shape, {
      primitivesAsString: options.flag('primitivesAsString'),
      dropFieldIfAllNull: options.flag('dropFieldIfAllNull'),
    });
    const isArrayOfObjects = shape.elements && (shape.elements.seen & Kinds.Value) === Kinds.Object;
    const empty = shape.fields ? structOf([]) : isArrayOfObjects ? arrayOf(structOf([])) : STRING;
    return literal(sqlText(type ?? empty), STRING);
  },
};
