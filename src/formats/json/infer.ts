// Types that hold every value of a file without loss.
import { Trait } from '../../../assembly/json/kinds.js';
import { MAX_OUTER_KEYS, type Shape } from '../../sql/functions/json/shape.js';
import { Kinds } from '../../sql/functions/json/tape.js';
import { byName } from '../../sql/functions/json/write.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  type DataType,
  decimal,
  DOUBLE,
  mapOf,
  MAX_PRECISION,
  STRING,
  type StructField,
  structOf,
  VOID,
} from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import type { ReadOptions } from '../common/options.js';

function numberType({ seen, whole, scale }: Shape): DataType {
  if (!(seen & (Kinds.Fraction | Kinds.NotFinite | Trait.Wide))) return BIGINT;
  if (seen & (Kinds.Fraction | Kinds.NotFinite) && !(seen & Trait.Long)) return DOUBLE;
  if (!(seen & Kinds.NotFinite) && whole + scale <= MAX_PRECISION) return decimal(MAX_PRECISION, scale);
  return seen & Trait.Long ? STRING : DOUBLE;
}

function fieldsOf(fields: Shape['fields'], sorts: boolean): StructField[] {
  const typed = Array.from(fields ?? [], ([name, shape]) => ({ name, type: typeOf(shape, sorts) }));
  return sorts ? typed.sort(byName) : typed;
}

/** Void stands where nothing but null has been seen, so that any value there shows the sample to be too narrow. */
function typeOf(shape: Shape, sorts: boolean): DataType {
  const kinds = shape.seen & (Kinds.Value | Trait.Wide | Trait.Empty);
  if (kinds === 0) return VOID;
  if (kinds === Kinds.Array && shape.elements) return arrayOf(typeOf(shape.elements, sorts));
  // Once values are pooled, the order in which their keys appeared is not known.
  if (kinds === Kinds.Object && shape.values) return mapOf(STRING, typeOf(shape.values, true));
  // Few formats can store a struct without fields.
  if (kinds === Kinds.Object && shape.fields)
    return shape.fields.size ? structOf(fieldsOf(shape.fields, sorts)) : mapOf(VOID, VOID);
  if (!(kinds & ~Kinds.Boolean)) return BOOLEAN;
  return kinds & ~(Kinds.Number | Kinds.NotFinite | Trait.Wide) ? STRING : numberType(shape);
}

/** Whether the records are values to put in one column, not objects. */
export const holdsBareValues = ({ seen }: Shape): boolean =>
  !(seen & Kinds.Object) && (seen & (Kinds.Value | Trait.Wide | Trait.Empty)) !== 0;

export function inferFields(
  records: Shape,
  isBare: boolean,
  { allStrings, sortFields = false }: ReadOptions,
): StructField[] {
  if (records.values && !isBare) {
    throw new FlintheadError(
      'LIMIT_EXCEEDED',
      `The records have more than ${MAX_OUTER_KEYS} distinct keys. Give \`schema\` (--schema) to name those that you want.`,
    );
  }
  const fields = isBare ? [{ name: 'value', type: typeOf(records, sortFields) }] : fieldsOf(records.fields, sortFields);
  return allStrings ? fields.map(({ name }) => ({ name, type: STRING })) : fields;
}

/** The type that an inferred one is given out as. */
export function withoutVoid(type: DataType): DataType {
  if (type.kind === 'array') return arrayOf(withoutVoid(type.element));
  if (type.kind === 'map') return mapOf(STRING, withoutVoid(type.value));
  if (type.kind === 'struct') return structOf(type.fields.map(({ name, type }) => ({ name, type: withoutVoid(type) })));
  return type.kind === 'void' ? STRING : type;
}
