// What Spark has no one operator for, spelled out level by level: casts by field name, strict casts in a lenient
// session, and keys that hold maps.
import { castMayFail, type CastOptions, sourceFields } from '../sql/casts/rules.js';
import {
  arrayOf,
  childTypes,
  containsType,
  type DataType,
  entryType,
  isFloating,
  isNested,
  sameType,
  structOf,
  type StructType,
  typeName,
} from '../types/data-type.js';
import { castSql, hasTwins, literalSql, stringSql, structSql, typeSql } from './quote.js';

/** The same struct with fields called `f0`, `f1` and so on. */
const numbered = ({ fields }: StructType): StructType =>
  structOf(fields.map(({ type }, index) => ({ name: `f${index}`, type })));

/** One field of a struct, or of each struct in an array. */
export function fieldSql(parent: string, type: DataType, index: number): string {
  const struct = (type.kind === 'array' ? type.element : type) as StructType;
  if (!hasTwins(struct.fields)) return `${parent}[${stringSql(struct.fields[index].name)}]`;
  return `${castSql(parent, type.kind === 'array' ? arrayOf(numbered(struct)) : numbered(struct))}['f${index}']`;
}

const unlessNull = (value: string, result: string): string => `IF(${value} IS NULL, NULL, ${result})`;

function movesFields(from: DataType, to: DataType): boolean {
  if (from.kind !== to.kind) return false;
  const [sources, targets] = [childTypes(from), childTypes(to)];
  if (sources.length !== targets.length) return true;
  if (from.kind === 'struct' && sourceFields(from, to as StructType, true).some((source, index) => source !== index))
    return true;
  return sources.some((source, index) => movesFields(source, targets[index]));
}

/** As an ANSI cast does, whatever the session's mode. */
function strictCast(value: string, from: DataType, to: DataType): string {
  const message = `concat('The ${typeName(from)} ', CAST(${value} AS STRING), ' does not fit ${typeName(to)}.')`;
  const isExempt = isFloating(from) && to.kind === 'decimal';
  const mayBeNull = `${value} IS NULL${isExempt ? ` OR isnan(${value} - ${value})` : ''}`;
  return `coalesce(TRY_CAST(${value} AS ${typeSql(to)}), IF(${mayBeNull}, NULL, raise_error(${message})))`;
}

/** `value` may be repeated if the cast is by name or not in the session's mode, as only casts of columns are. */
export function conversionSql(
  value: string,
  from: DataType,
  to: DataType,
  options: CastOptions,
  ansi: boolean,
): string {
  const isForced = options.mode === 'ansi' && !ansi;
  function convert(value: string, from: DataType, to: DataType, depth: number): string {
    if (depth > 0 && sameType(from, to)) return value;
    const isChecked = isForced && castMayFail(from, to, options);
    if (!isChecked && !(options.byName && movesFields(from, to)))
      return `${isForced || options.mode === 'try' ? 'TRY_' : ''}${castSql(value, to)}`;
    if (!isNested(from)) return strictCast(value, from, to);
    const inner = (part: string, source: DataType, target: DataType): string =>
      convert(part, source, target, depth + 1);
    const [key, item] = [`key${depth}`, `item${depth}`];
    if (from.kind === 'array' && to.kind === 'array')
      return `transform(${value}, ${item} -> ${inner(item, from.element, to.element)})`;
    if (from.kind === 'map' && to.kind === 'map') {
      const keyed = sameType(from.key, to.key)
        ? value
        : `transform_keys(${value}, (${key}, ${item}) -> ${inner(key, from.key, to.key)})`;
      return `transform_values(${keyed}, (${key}, ${item}) -> ${inner(item, from.value, to.value)})`;
    }
    const [source, target] = [from as StructType, to as StructType];
    const fields = sourceFields(source, target, options.byName).map((index, position) => {
      const { type } = target.fields[position];
      return index < 0
        ? literalSql(null, type)
        : inner(fieldSql(value, source, index), source.fields[index].type, type);
    });
    return unlessNull(value, structSql(target.fields, fields));
  }
  return convert(value, from, to, 0);
}

/** Spark cannot compare maps, so each becomes the array of its entries in order. */
export function comparableSql(value: string, type: DataType, depth = 0): string {
  if (!containsType(type, ({ kind }) => kind === 'map')) return value;
  if (type.kind === 'map')
    return `sort_array(${comparableSql(`map_entries(${value})`, arrayOf(entryType(type)), depth)})`;
  const item = `item${depth}`;
  if (type.kind === 'array') return `transform(${value}, ${item} -> ${comparableSql(item, type.element, depth + 1)})`;
  const struct = type as StructType;
  const fields = struct.fields.map((field, index) => comparableSql(fieldSql(value, struct, index), field.type, depth));
  return unlessNull(value, structSql(numbered(struct).fields, fields));
}
