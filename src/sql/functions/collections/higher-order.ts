// The functions that apply a lambda to the elements of arrays and the entries of maps.
import type { Column } from '../../../columns/column.js';
import { flagsOf, not, or, trueFlags, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { allRows, elementOwners, expand, gather, keepWhere } from '../../../columns/select.js';
import { arrayOf, BOOLEAN, type DataType, INT, mapOf, type MapType, typeName, VOID } from '../../../types/data-type.js';
import { cast } from '../../casts/cast.js';
import { mismatch, requireOrderable, sameShape, unify } from '../../signatures/coercion.js';
import { evaluate, evaluateWhere, mayFail } from '../../expressions/evaluate.js';
import { type Expression, type Lambda, literal, newColumnId, reference } from '../../expressions/expression.js';
import type { Batch } from '../../expressions/batch.js';
import { type Binding, type HigherOrderFunction, PARAMETER_LABEL } from '../../signatures/function.js';
import type { CallBuilder } from '../../expressions/operation.js';
import { isNotNull } from '../logic/comparison.js';
import { conditional } from '../logic/conditional.js';
import { allOf, anyOf } from '../logic/logic.js';
import { asArray, asMap, elementType, wrongType } from './arguments.js';
import { fold } from './fold.js';
import {
  applyLambda,
  bindLambda,
  type BoundLambda,
  collectionArgument,
  type LambdaCall,
  lambdaOperation,
  type LambdaOptions,
  valueArgument,
} from './lambdas.js';
import {
  concatLists,
  elementsOf,
  filterElements,
  firstOccurrences,
  matchElements,
  nullWith,
  padToLongest,
  withElements,
} from './lists.js';
import { checkedMaps, mapsOf, mapType, partOfEntries, withPlainZeroKeys } from './maps.js';

type Arguments = readonly (Expression | Lambda)[];

/** An operation that applies its lambda to every element or entry, and makes its result of the lambda's. */
function overElements(
  name: string,
  finish: (lists: Column, results: Column, type: DataType) => Column,
): CallBuilder<LambdaOptions> {
  return lambdaOperation(name, (call, batch) => {
    const [collection] = call.args;
    const lists = expand(evaluate(collection, batch));
    const elements = elementsOf(lists);
    const args = collection.type.kind === 'map' ? [...elements.children] : [elements];
    if (args.length < call.options.parameters.length) args.push(kernels.elementIndexes(lists));
    return finish(lists, expand(applyLambda(call, batch, elementOwners(lists), args)), call.type);
  });
}

/** One `decisive` result decides a list; short of that, a null leaves it unknown. */
function quantify(lists: Column, results: Column, decisive: boolean): Column {
  const decided = kernels.anyInLists(lists, flagsOf(decisive, results));
  const answers = { ...(decisive ? decided : not(decided)), validity: lists.validity };
  if (!results.validity) return answers;
  return keepWhere(answers, or(decided, not(kernels.anyInLists(lists, not(validFlags(results))))));
}

const transform = overElements('transform', withElements);
const filter = overElements('filter', (lists, results) => filterElements(lists, trueFlags(results)));
const exists = overElements('exists', (lists, results) => quantify(lists, results, true));
const forall = overElements('forall', (lists, results) => quantify(lists, results, false));
const transformValues = overElements('transform_values', (maps, values) => mapsOf(partOfEntries(maps, 0), values));
const transformKeys = overElements('transform_keys', (maps, keys, type) =>
  checkedMaps(mapsOf(withElements(maps, keys), elementsOf(maps).children[1]), type),
);

function evaluatePair({ args }: LambdaCall, batch: Batch): Column[] {
  const first = evaluate(args[0], batch);
  return [first, evaluateWhere(args[1], batch, validFlags(first))];
}

const zipWith = lambdaOperation('zip_with', (call, batch) => {
  const padded = padToLongest(evaluatePair(call, batch));
  return withElements(padded[0], expand(applyLambda(call, batch, elementOwners(padded[0]), padded.map(elementsOf))));
});

const mapZipWith = lambdaOperation('map_zip_with', (call, batch) => {
  const { key } = call.type as MapType;
  const maps = evaluatePair(call, batch);
  const keyLists = maps.map((map) => partOfEntries(map, 0));
  const all = nullWith(concatLists(keyLists), maps);
  const keys = filterElements(all, firstOccurrences(all, key));
  const values = maps.map((map, side) => gather(elementsOf(map).children[1], matchElements(keys, keyLists[side], key)));
  const merged = applyLambda(call, batch, elementOwners(keys), [elementsOf(keys), ...values]);
  return withPlainZeroKeys(mapsOf(keys, expand(merged)), call.type);
});

/** Applies its lambda to a row's one value. */
const applyOnce = lambdaOperation('apply', (call, batch) =>
  applyLambda(call, batch, allRows(batch.length), [evaluate(call.args[0], batch)]),
);

function asPredicate({ parameters, body }: BoundLambda, binding: Binding): BoundLambda {
  if (body.type.kind !== 'boolean' && body.type.kind !== 'void')
    throw wrongType(body, 1, 'a lambda that gives boolean', binding);
  return { parameters, body: cast(body, BOOLEAN, binding) };
}

const arrayAt = (args: Arguments, index: number, binding: Binding): Expression =>
  asArray(collectionArgument(args, index, binding), index, binding);

function bindIndexed(args: Arguments, binding: Binding): Expression {
  const array = arrayAt(args, 0, binding);
  const hasIndex = args[1].kind === 'lambda' && args[1].parameterCount === 2;
  const lambda = bindLambda(args[1], hasIndex ? [elementType(array), INT] : [elementType(array)], binding);
  const { parameters, body } = binding.name === 'filter' ? asPredicate(lambda, binding) : lambda;
  if (binding.name === 'filter') return filter(array.type, [array, body], { parameters });
  return transform(arrayOf(body.type), [array, body], { parameters });
}

function bindQuantifier(args: Arguments, binding: Binding): Expression {
  const array = arrayAt(args, 0, binding);
  const { parameters, body } = asPredicate(bindLambda(args[1], [elementType(array)], binding), binding);
  const isExists = binding.name === 'exists';
  if (!mayFail(body)) return (isExists ? exists : forall)(BOOLEAN, [array, body], { parameters });
  // Spark stops at the element that decides the answer, so the later ones must not fail.
  const soFar = reference({ id: -newColumnId(), type: BOOLEAN });
  const step = (isExists ? anyOf : allOf)([soFar, body]);
  return fold(BOOLEAN, [array, literal(!isExists, BOOLEAN), step], { parameters: [soFar.id, ...parameters] });
}

function bindAggregate(args: Arguments, binding: Binding): Expression {
  const [array, start] = [arrayAt(args, 0, binding), valueArgument(args, 1, binding)];
  const merge = bindLambda(args[2], [start.type, elementType(array)], binding);
  const step = merge.body.type.kind === 'void' ? cast(merge.body, start.type, binding) : merge.body;
  if (!sameShape(step.type, start.type)) {
    throw mismatch(
      `The lambda of ${binding.name} gives ${typeName(step.type)}, but the start is ${typeName(start.type)}. Cast one of them.`,
    );
  }
  const folded = fold(start.type, [array, start, step], { parameters: merge.parameters });
  if (args.length === 3) return folded;
  const { parameters, body } = bindLambda(args[3], [start.type], binding);
  return conditional([isNotNull(array), applyOnce(body.type, [folded, body], { parameters })], binding);
}

function aggregateLabel(args: readonly string[], name: string): string {
  const identity = `lambdafunction(${PARAMETER_LABEL}, ${PARAMETER_LABEL})`;
  return `${name}(${[...args, identity].slice(0, 4).join(', ')})`;
}

function bindZipWith(args: Arguments, binding: Binding): Expression {
  const arrays = [arrayAt(args, 0, binding), arrayAt(args, 1, binding)];
  const { parameters, body } = bindLambda(args[2], arrays.map(elementType), binding);
  return zipWith(arrayOf(body.type), [...arrays, body], { parameters });
}

function bindOverEntries(args: Arguments, binding: Binding): Expression {
  const map = asMap(collectionArgument(args, 0, binding), 0, binding);
  const { key, value } = map.type;
  const lambda = bindLambda(args[1], [key, value], binding);
  const { parameters, body } = binding.name === 'map_filter' ? asPredicate(lambda, binding) : lambda;
  if (binding.name === 'map_filter') return filter(map.type, [map, body], { parameters });
  if (binding.name === 'transform_values') return transformValues(mapOf(key, body.type), [map, body], { parameters });
  return transformKeys(mapType(body.type, value), [map, body], { parameters }, 'raise');
}

function bindMapZipWith(args: Arguments, binding: Binding): Expression {
  const given = [0, 1].map((index) => asMap(collectionArgument(args, index, binding), index, binding));
  const keysAlone = given.map(({ type }) => literal(null, mapOf(type.key, VOID)));
  const { key } = unify(keysAlone, binding, 'The keys of map_zip_with')[0].type as MapType;
  requireOrderable(key);
  const maps = given.map((map) => cast(map, mapOf(key, map.type.value), binding));
  const { parameters, body } = bindLambda(args[2], [key, ...given.map(({ type }) => type.value)], binding);
  return mapZipWith(mapOf(key, body.type), [...maps, body], { parameters });
}

export const HIGHER_ORDER_FUNCTIONS: readonly HigherOrderFunction[] = [
  { names: ['transform', 'filter'], arity: [2, 2], bindLambdas: bindIndexed },
  { names: ['exists', 'forall'], arity: [2, 2], bindLambdas: bindQuantifier },
  { names: ['aggregate', 'reduce'], arity: [3, 4], label: aggregateLabel, bindLambdas: bindAggregate },
  { names: ['zip_with'], arity: [3, 3], bindLambdas: bindZipWith },
  { names: ['transform_keys', 'transform_values', 'map_filter'], arity: [2, 2], bindLambdas: bindOverEntries },
  { names: ['map_zip_with'], arity: [3, 3], bindLambdas: bindMapZipWith },
];
