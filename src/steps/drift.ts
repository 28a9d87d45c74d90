// Struct fields line up by name, at any depth, also inside arrays and maps.
import { arrayOf, type DataType, mapOf, type StructField, structOf } from '../types/data-type.js';
import { findNamed } from '../types/names.js';

/** The destination's type, with the fields that only the source has added last. */
export function withNewFields(destination: DataType, source: DataType): DataType {
  if (destination.kind === 'array' && source.kind === 'array')
    return arrayOf(withNewFields(destination.element, source.element));
  if (destination.kind === 'map' && source.kind === 'map')
    return mapOf(withNewFields(destination.key, source.key), withNewFields(destination.value, source.value));
  if (destination.kind !== 'struct' || source.kind !== 'struct') return destination;
  const matches = destination.fields.map(({ name }) => findNamed(source.fields, name));
  const matched = new Set<StructField | undefined>(matches);
  const kept = destination.fields.map(({ name, type }, index) => ({
    name,
    type: withNewFields(type, matches[index]?.type ?? type),
  }));
  return structOf([...kept, ...source.fields.filter((field) => !matched.has(field))]);
}
