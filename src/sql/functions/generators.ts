// Functions that turn one row into any number. Each comes down to lists, whose elements become the rows.
import { listColumn, structColumn } from '../../columns/column.js';
import { interleave } from '../../columns/interleave.js';
import { expand } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import {
  arrayOf,
  type ArrayType,
  childTypes,
  INT,
  sameType,
  structOf,
  type StructType,
  typeName,
  VOID,
} from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import { cast } from '../casts/cast.js';
import type { Generation } from '../expressions/deferred.js';
import { type Expression, newColumnId } from '../expressions/expression.js';
import { operation } from '../expressions/operation.js';
import { listTypes, mismatch } from '../signatures/coercion.js';
import { type Binding, requireConstant, type Signature } from '../signatures/function.js';
import { jsonTuple } from './json/tuple.js';

export interface Generator extends Signature {
  bind(args: readonly Expression[], binding: Binding): Generation;
}

type Shape = Pick<Generation, 'lists' | 'spread'> & Partial<Pick<Generation, 'outer' | 'numbered'>>;

function generation(name: string, args: readonly Expression[], shape: Shape): Generation {
  const { lists, spread, outer = false, numbered = false } = shape;
  const [element] = childTypes(lists.type);
  const fields = spread ? (element as StructType).fields : [{ name: 'col', type: element }];
  if (fields.length === 0) throw unsupported(`${name} of structs without fields`);
  const columns = [...(numbered ? [{ name: 'pos', type: INT }] : []), ...fields].map((field) => ({
    ...field,
    id: newColumnId(),
  }));
  return { kind: 'generator', name, args, lists, spread, outer, numbered, columns };
}

/** `name` is explode or posexplode, perhaps with `_outer`. */
export function explosion(name: string, lists: Expression): Generation {
  const { kind } = lists.type;
  if (kind !== 'array' && kind !== 'map')
    throw mismatch(`${name} takes an array or a map, but is given ${typeName(lists.type)}.`);
  const [outer, numbered] = [name.endsWith('_outer'), name.startsWith('pos')];
  return generation(name, [lists], { lists, spread: kind === 'map', outer, numbered });
}

function bindInline([lists]: readonly Expression[], { name }: Binding): Generation {
  if (lists.type.kind !== 'array' || lists.type.element.kind !== 'struct')
    throw mismatch(`${name} takes an array of structs, but is given ${typeName(lists.type)}.`);
  return generation(name, [lists], { lists, spread: true, outer: name.endsWith('_outer') });
}

/** Deals the arguments out to `height` structs a row. */
const stacked = operation<number>('stack', {
  handlesNulls: true,
  run(values, { type, options: height }) {
    const { fields } = (type as ArrayType).element as StructType;
    const [{ length }] = values;
    const total = length * height;
    const columns = fields.map((field, index) => {
      const placements = [];
      for (let level = 0; level * fields.length + index < values.length; level++)
        placements.push({
          values: values[level * fields.length + index],
          rows: kernels.sequence(length, level, height),
        });
      const padding = placements.length < height ? [{ values: constantOf(null, field.type, total) }] : [];
      return expand(interleave([...padding, ...placements], total));
    });
    return listColumn(length, kernels.sequence(length + 1, 0, height).values, structColumn(total, columns));
  },
});

function bindStack(args: readonly Expression[], binding: Binding): Generation {
  const height = args[0].type.kind === 'int' ? requireConstant(args, 0, binding) : null;
  if (typeof height !== 'number' || height < 1) throw mismatch('Argument 1 of stack must be a positive int.');
  const values = args.slice(1);
  const width = Math.ceil(values.length / height);
  const fields = Array.from({ length: width }, (_, index) => {
    const known: Expression[] = [];
    for (let position = index; position < values.length; position += width)
      if (values[position].type.kind !== 'void') known.push(values[position]);
    const type = known.at(0)?.type ?? VOID;
    if (!known.every((value) => sameType(value.type, type)))
      throw mismatch(`Column ${index + 1} of stack must have one type, but has ${listTypes(known)}. Cast some.`);
    return { name: `col${index}`, type };
  });
  const typed = values.map((value, position) => cast(value, fields[position % width].type, binding));
  return generation('stack', args, { lists: stacked(arrayOf(structOf(fields)), typed, height), spread: true });
}

export const GENERATORS: readonly Generator[] = [
  {
    names: ['explode', 'explode_outer', 'posexplode', 'posexplode_outer'],
    arity: [1, 1],
    bind: ([lists], { name }) => explosion(name, lists),
  },
  { names: ['inline', 'inline_outer'], arity: [1, 1], bind: bindInline },
  { names: ['stack'], arity: [2, Infinity], bind: bindStack },
  {
    names: ['json_tuple'],
    arity: [2, Infinity],
    bind: (args, { name }) => generation(name, args, { lists: jsonTuple(args), spread: true }),
  },
];

export const GENERATOR_NAMED = new Map(GENERATORS.flatMap((each) => each.names.map((name) => [name, each] as const)));
