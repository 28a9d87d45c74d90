// Reaching into structs, arrays and maps, and making structs.
import { structColumn } from '../../../columns/column.js';
import { expand } from '../../../columns/select.js';
import { arrayOf, INT, STRING, structOf, type StructType, typeName } from '../../../types/data-type.js';
import { didYouMean, FlintheadError, quoteName } from '../../../types/errors.js';
import { findNamed } from '../../../types/names.js';
import { cast } from '../../casts/cast.js';
import { coerce, mismatch, requireOrderable } from '../../signatures/coercion.js';
import { type Expression, literal, type Settings } from '../../expressions/expression.js';
import { type Binding, requireConstant, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { spelledCall } from '../../expressions/spelling.js';
import { elementAt, valueOfKey } from './lookups.js';

/** A null struct's fields are null already. */
const fieldOfStruct = operation<number>('field', {
  handlesNulls: true,
  run: ([struct], { options: index }) => struct.children[index],
});

const fieldOfElements = operation<number>('element-fields', {
  handlesNulls: true,
  run: ([lists], { options: index }) => ({ ...lists, children: [lists.children[0].children[index]] }),
});

const makeStruct = operation('struct', {
  handlesNulls: true,
  run: (fields) => structColumn(fields[0]?.length ?? 1, fields.map(expand)),
});

export function structFrom(fields: readonly { readonly name: string; readonly expression: Expression }[]): Expression {
  const type = structOf(fields.map(({ name, expression }) => ({ name, type: expression.type })));
  return makeStruct(
    type,
    fields.map((field) => field.expression),
    undefined,
  );
}

export function fieldAt(struct: Expression, index: number): Expression {
  return fieldOfStruct((struct.type as StructType).fields[index].type, [struct], index);
}

function indexOfField({ fields }: StructType, name: string): number {
  if (fields.filter((field) => field.name === name).length > 1)
    throw new FlintheadError(
      'AMBIGUOUS_REFERENCE_TO_FIELDS',
      `Several fields are called ${quoteName(name)}. Rename one.`,
    );
  const field = findNamed(fields, name);
  if (field) return fields.indexOf(field);
  throw new FlintheadError(
    'FIELD_NOT_FOUND',
    `There is no field ${quoteName(name)}.${didYouMean(
      name,
      fields.map((other) => other.name),
    )}`,
  );
}

/** `parent.name`: a struct's field, that field of each element, or a map's value. */
export function fieldNamed(parent: Expression, name: string, settings: Settings): Expression {
  const { type } = parent;
  if (type.kind === 'struct') return fieldAt(parent, indexOfField(type, name));
  if (type.kind === 'map') {
    const key = literal(name, STRING);
    return spelledCall(subscript(parent, key, settings), '[]', [parent, key]);
  }
  if (type.kind === 'array' && type.element.kind === 'struct') {
    const index = indexOfField(type.element, name);
    return fieldOfElements(arrayOf(type.element.fields[index].type), [parent], index);
  }
  if (type.kind === 'void') return parent;
  throw new FlintheadError(
    type.kind === 'array' ? 'DATATYPE_MISMATCH' : 'INVALID_EXTRACT_BASE_FIELD_TYPE',
    `There is no field ${quoteName(name)} in a value of ${typeName(type)}.`,
  );
}

/** `parent[key]`. */
export function subscript(parent: Expression, key: Expression, settings: Settings): Expression {
  const { type } = parent;
  if (type.kind === 'map') {
    requireOrderable(type.key);
    return valueOfKey(parent, coerce(key, type.key, settings, "A map's key"));
  }
  if (
    key.kind === 'literal' &&
    typeof key.value === 'string' &&
    (type.kind !== 'array' || type.element.kind === 'struct')
  )
    return fieldNamed(parent, key.value, settings);
  if (type.kind === 'void') return parent;
  if (type.kind === 'struct')
    throw new FlintheadError(
      'INVALID_EXTRACT_FIELD_TYPE',
      "A struct's field is picked by its name, written as a string.",
    );
  if (type.kind !== 'array')
    throw new FlintheadError(
      'INVALID_EXTRACT_BASE_FIELD_TYPE',
      `A value of ${typeName(type)} cannot be indexed like this.`,
    );
  const index = cast(coerce(key, 'integral', settings, "An array's index"), INT, settings, { mode: 'legacy' });
  return elementAt(parent, index, { fromOne: false, strict: settings.ansi });
}

function bindNamedStruct(args: readonly Expression[], binding: Binding): Expression {
  if (args.length % 2) throw new FlintheadError('WRONG_NUM_ARGS', 'named_struct takes names and values in pairs.');
  const fields = args.flatMap((expression, index) => {
    if (index % 2 === 0) return [];
    const name = requireConstant(args, index - 1, binding);
    if (typeof name !== 'string') throw mismatch(`Argument ${index} of named_struct must be a name, as a string.`);
    return [{ name, expression }];
  });
  return structFrom(fields);
}

export const ACCESS_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['[]'],
    arity: [2, 2],
    label: ([parent, key]) => `${parent}[${key}]`,
    bind: ([parent, key], binding) => subscript(parent, key, binding),
  },
  {
    names: ['struct'],
    arity: [0, Infinity],
    bind: (args, { argumentNames }) =>
      structFrom(args.map((expression, index) => ({ name: argumentNames[index] ?? `col${index + 1}`, expression }))),
  },
  { names: ['named_struct'], arity: [0, Infinity], bind: bindNamedStruct },
];
