import { Binary, Unary } from '../../../../assembly/numeric/kinds.js';
import { kernels } from '../../../memory/kernels.js';
import { BIGINT, DOUBLE, INT, isAnsiInterval } from '../../../types/data-type.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';

const LAST_DIGIT = "The last binary digit may differ from Spark's.";
/** Spark names the columns of these in lower case, and of the others in capitals. */
const LOWER_CASE_LABELS = ['sign', 'rint', 'ln', 'pow'];

const label = (args: readonly string[], name: string): string =>
  `${LOWER_CASE_LABELS.includes(name) ? name : name.toUpperCase()}(${args.join(', ')})`;

const ofOne = operation<Unary>('real-function', { run: ([x], { options }) => kernels.unaryFunction(options, x) });
const ofTwo = operation<Binary>('real-function-of-two', {
  run: ([x, y], { options }) => kernels.binaryFunction(options, x, y),
});

const widthBucket = operation('width_bucket', {
  run: ([values, starts, ends, counts]) => kernels.widthBuckets(values, starts, ends, counts),
});
const countUnits = operation('interval-as-double', { run: ([intervals]) => kernels.integersToFloats(intervals, 8) });

/** An interval as its months or microseconds, and anything else as it is. */
function withoutUnit(arg: Expression): Expression {
  return isAnsiInterval(arg.type) ? countUnits(DOUBLE, [arg], undefined) : arg;
}

function unary(names: string, kind: Unary, differences?: string): SqlFunction {
  return {
    names: names.split(' '),
    arity: [1, 1],
    label,
    differences,
    bind: (args, binding) => ofOne(DOUBLE, coerceAll(args, [DOUBLE], binding), kind),
  };
}

function binary(names: string, kind: Binary, differences?: string): SqlFunction {
  return {
    names: names.split(' '),
    arity: [2, 2],
    label,
    differences,
    bind: (args, binding) => ofTwo(DOUBLE, coerceAll(args, [DOUBLE], binding), kind),
  };
}

function constant(name: string, value: number): SqlFunction {
  return { names: [name], arity: [0, 0], label, bind: () => literal(value, DOUBLE) };
}

export const REAL_FUNCTIONS: readonly SqlFunction[] = [
  constant('e', Math.E),
  constant('pi', Math.PI),
  {
    names: ['sign', 'signum'],
    arity: [1, 1],
    label,
    bind: (args, binding) => ofOne(DOUBLE, coerceAll(args.map(withoutUnit), [DOUBLE], binding), Unary.Sign),
  },
  unary('rint', Unary.Rint),
  unary('sqrt', Unary.Sqrt),
  unary('cbrt', Unary.Cbrt, LAST_DIGIT),
  binary('pow power', Binary.Power),
  binary('hypot', Binary.Hypot, LAST_DIGIT),
  unary('exp', Unary.Exp),
  unary('expm1', Unary.Expm1),
  unary('ln', Unary.Ln),
  unary('log2', Unary.Log2),
  unary('log10', Unary.Log10),
  unary('log1p', Unary.Log1p, LAST_DIGIT),
  {
    names: ['log'],
    arity: [1, 2],
    label: (args) => `LOG(${args.length === 1 ? 'E(), ' : ''}${args.join(', ')})`,
    bind(given, binding) {
      const args = coerceAll(given, [DOUBLE], binding);
      return args.length === 1 ? ofOne(DOUBLE, args, Unary.Ln) : ofTwo(DOUBLE, args, Binary.Logarithm);
    },
  },
  unary('degrees', Unary.Degrees),
  unary('radians', Unary.Radians),
  unary('sin', Unary.Sin, LAST_DIGIT),
  unary('cos', Unary.Cos, LAST_DIGIT),
  unary('tan', Unary.Tan, LAST_DIGIT),
  unary('cot', Unary.Cot, LAST_DIGIT),
  unary('sec', Unary.Sec, LAST_DIGIT),
  unary('csc', Unary.Csc, LAST_DIGIT),
  unary('asin', Unary.Asin),
  unary('acos', Unary.Acos),
  unary('atan', Unary.Atan),
  binary('atan2', Binary.Atan2),
  unary('sinh', Unary.Sinh),
  unary('cosh', Unary.Cosh),
  unary('tanh', Unary.Tanh),
  unary('asinh', Unary.Asinh, LAST_DIGIT),
  unary('acosh', Unary.Acosh, LAST_DIGIT),
  unary('atanh', Unary.Atanh, LAST_DIGIT),
  simple({ names: ['factorial'], parameters: [INT], returns: BIGINT, run: ([n]) => kernels.factorials(n) }),
  {
    names: ['width_bucket'],
    arity: [4, 4],
    bind(args, binding) {
      const measures = args.slice(0, 3);
      const areAlike = measures.every(({ type }) => type.kind === args[0].type.kind);
      const numbers = [...(areAlike ? measures.map(withoutUnit) : measures), args[3]];
      return widthBucket(BIGINT, coerceAll(numbers, [DOUBLE, DOUBLE, DOUBLE, BIGINT], binding), undefined);
    },
  },
];
