// Struct fields line up by name, at any depth, also inside arrays and maps.
import { widerType } from '../../sql/signatures/coercion.js';
import { arrayOf, type DataType, mapOf, type StructField, structOf, typeName } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';

/** For each wanted field, the given one of its name. A field that is wanted by its exact name serves no other. */
export function pairByName<T extends StructField>(
  wanted: readonly StructField[],
  given: readonly T[],
): (T | undefined)[] {
  const names = new Set(wanted.map(({ name }) => name));
  return wanted.map(({ name }) => {
    const field = findNamed(given, name);
    return field && (field.name === name || !names.has(field.name)) ? field : undefined;
  });
}

/** `a`, with the fields that only `b` has added last, and with what `unify` makes of each pair of other types. */
function merged(a: DataType, b: DataType, unify: (a: DataType, b: DataType) => DataType): DataType {
  if (a.kind === 'array' && b.kind === 'array') return arrayOf(merged(a.element, b.element, unify));
  if (a.kind === 'map' && b.kind === 'map') return mapOf(merged(a.key, b.key, unify), merged(a.value, b.value, unify));
  if (a.kind !== 'struct' || b.kind !== 'struct') return unify(a, b);
  const matches = pairByName(a.fields, b.fields);
  const matched = new Set(matches);
  const kept = a.fields.map(({ name, type }, index) => ({
    name,
    type: matches[index] ? merged(type, matches[index].type, unify) : type,
  }));
  return structOf([...kept, ...b.fields.filter((field) => !matched.has(field))]);
}

/** The destination's type, with the fields that only the source has added last. */
export function withNewFields(destination: DataType, source: DataType): DataType {
  return merged(destination, source, (kept) => kept);
}

/** The type of a union of the two, with the fields of both. */
export function widerByName(first: DataType, second: DataType, ansi: boolean): DataType {
  return merged(first, second, (a, b) => {
    const wider = widerType(a, b, ansi);
    if (wider) return wider;
    throw new FlintheadError(
      'INCOMPATIBLE_COLUMN_TYPE',
      `No type holds both ${typeName(a)} and ${typeName(b)}. Cast one first.`,
    );
  });
}
