// One type for columns that have one name in several files.
import type { FileProvider } from '../../formats/common/format.js';
import { fromArrowType } from '../../types/arrow.js';
import * as types from '../../types/data-type.js';
import {
  type DataType,
  isIntegral,
  isNested,
  MAX_PRECISION,
  sameType,
  typeName,
  widthOf,
} from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';

/** A column of a source. */
export interface Member {
  readonly source: FileProvider;
  readonly index: number;
}

export const typeOfMember = ({ source, index }: Member): DataType => fromArrowType(source.fields[index].type);

const INTEGER_DIGITS: Readonly<Record<number, number>> = { 1: 3, 2: 5, 4: 10, 8: 19 };
const scaleOf = (type: DataType): number => (type.kind === 'decimal' ? type.scale : 0);

/** Whether a cast keeps every value. A bigint that a double would round is refused when it is met. */
function widensTo(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (to.kind === 'string') return !isNested(from) && from.kind !== 'binary' && from.kind !== 'opaque';
  if (to.kind === 'double') return isIntegral(from) || from.kind === 'float';
  if (isIntegral(to)) return isIntegral(from) && widthOf(from) <= widthOf(to);
  if (to.kind !== 'decimal' || !(isIntegral(from) || from.kind === 'decimal')) return false;
  const digits = from.kind === 'decimal' ? from.precision - from.scale : INTEGER_DIGITS[widthOf(from)];
  return digits <= to.precision - to.scale && scaleOf(from) <= to.scale;
}

/** The types that the columns have, then wider ones, and last of all string. */
function candidates(own: readonly DataType[]): DataType[] {
  const distinct = [...new Map(own.map((type) => [typeName(type), type])).values()];
  const wider = own.some(types.isNumeric)
    ? [types.BIGINT, types.DOUBLE, types.decimal(MAX_PRECISION, Math.max(...distinct.map(scaleOf)))]
    : [];
  return [...distinct.filter(({ kind }) => kind !== 'string'), ...wider, types.STRING];
}

/** Groups by name without regard to case, unless some list has names that differ only so. */
export function groupByName<T>(lists: readonly (readonly T[])[], nameOf: (item: T) => string): T[][] {
  const isExact = lists.some((list) => new Set(list.map((item) => nameOf(item).toLowerCase())).size < list.length);
  const groups = new Map<string, T[]>();
  for (const list of lists) {
    const repeats = new Map<string, number>();
    for (const item of list) {
      const name = isExact ? nameOf(item) : nameOf(item).toLowerCase();
      const key = `${repeats.set(name, (repeats.get(name) ?? 0) + 1).get(name)} ${name}`;
      if (!groups.get(key)?.push(item)) groups.set(key, [item]);
    }
  }
  return [...groups.values()];
}

function unitedType(given: readonly DataType[], name: string): DataType {
  const own = given.filter(({ kind }) => kind !== 'void');
  if (own.every((type) => sameType(type, own[0]))) return own[0] ?? types.VOID;
  const partOf = <T extends DataType>(all: readonly T[], part: (type: T) => DataType): DataType =>
    unitedType(all.map(part), name);
  if (own.every((type) => type.kind === 'array')) return types.arrayOf(partOf(own, (type) => type.element));
  if (own.every((type) => type.kind === 'map'))
    return types.mapOf(
      partOf(own, (type) => type.key),
      partOf(own, (type) => type.value),
    );
  if (own.every((type) => type.kind === 'struct'))
    return types.structOf(
      groupByName(
        own.map(({ fields }) => fields),
        (field) => field.name,
      ).map((group) => ({
        name: group[0].name,
        type: unitedType(
          group.map(({ type }) => type),
          `${name}.${group[0].name}`,
        ),
      })),
    );
  const found = candidates(own).find((to) => own.every((from) => widensTo(from, to)));
  if (found) return found;
  throw new FlintheadError(
    'CANNOT_MERGE_SCHEMAS',
    `The files disagree on ${quoteName(name)}: it is ${[...new Set(own.map(typeName))].join(' and ')}. ` +
      'Give `schema` (--schema), or read them apart.',
  );
}

/** A type that keeps all values of all the members, unless they are nested. Void if there are no values. */
export function flatCommonType(members: readonly Member[]): DataType | undefined {
  const own = members.map(typeOfMember);
  const accepts = (type: DataType): boolean =>
    members.every(
      ({ source, index }, position) => source.retyping?.accepts(index, type) ?? widensTo(own[position], type),
    );
  return own.some(isNested) ? undefined : [types.VOID, ...candidates(own)].find(accepts);
}

export function commonType(members: readonly Member[], name: string): DataType {
  const hasValues = ({ source, index }: Member): boolean => !source.retyping?.accepts(index, types.VOID);
  return flatCommonType(members) ?? unitedType(members.filter(hasValues).map(typeOfMember), name);
}

export function membersByName(sources: readonly FileProvider[]): Member[][] {
  return groupByName(
    sources.map((source) => source.fields.map((_, index) => ({ source, index }))),
    ({ source, index }) => source.fields[index].name,
  );
}

/** Has each source that infers its types read its columns as the groups' types, where it can. */
export function retyped(
  sources: readonly FileProvider[],
  groups: readonly Member[][],
  chosen: readonly (DataType | undefined)[],
): FileProvider[] {
  const wanted = new Map(sources.map((source) => [source, [] as DataType[]]));
  groups.forEach((members, group) => {
    for (const member of members) {
      const [{ source, index }, type] = [member, chosen[group]];
      (wanted.get(source) ?? [])[index] = type && source.retyping?.accepts(index, type) ? type : typeOfMember(member);
    }
  });
  return sources.map((source) => source.retyping?.apply(wanted.get(source) ?? []) ?? source);
}

/** So that an update's `00420` is not cast to the int that the target's other values suggest. */
export function withCommonTypes(sources: readonly FileProvider[]): FileProvider[] {
  const groups = membersByName(sources);
  return retyped(sources, groups, groups.map(flatCommonType));
}
