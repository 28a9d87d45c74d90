import { Arithmetic, Division } from '../../../../assembly/math/kinds.js';
import type { Column } from '../../../columns/column.js';
import { andNot, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { compare } from '../../../columns/keys.js';
import { flaggedRows, gather } from '../../../columns/select.js';
import { constantOf, valueAt } from '../../../columns/values.js';
import {
  BIGINT,
  type DataType,
  decimal,
  type DecimalType,
  DOUBLE,
  isFloating,
  isIntegral,
  isInterval,
  isNumeric,
  MAX_PRECISION,
  typeName,
} from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { showValue, type Value } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import {
  ansiTypeForString,
  besideString,
  coerce,
  decimalOperandType,
  listTypes,
  mismatch,
  tightestType,
} from '../../signatures/coercion.js';
import { type Call, type Expression, literal } from '../../expressions/expression.js';
import { type Binding, infixLabel, type SqlFunction } from '../../signatures/function.js';
import { type ColumnOperation, operation } from '../../expressions/operation.js';
import { negateInterval } from '../datetime/intervals.js';
import { bindTimeOperator } from '../datetime/operators.js';

type Operator = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div';

interface Options {
  readonly operator: Operator;
  /** Integers that overflow become null; otherwise they wrap around. */
  readonly checked: boolean;
  readonly isNegation?: boolean;
}

const KINDS: Record<Operator, Arithmetic> = {
  '+': Arithmetic.Add,
  '-': Arithmetic.Subtract,
  '*': Arithmetic.Multiply,
  '/': Arithmetic.Divide,
  div: Arithmetic.Divide,
  '%': Arithmetic.Remainder,
  pmod: Arithmetic.PositiveRemainder,
};
const LEAST_KEPT_SCALE = 6;

/** Past 38 digits Spark gives up places after the point, but keeps six. */
function boundedDecimal(precision: number, scale: number): DecimalType {
  if (precision <= MAX_PRECISION) return decimal(precision, scale);
  return decimal(MAX_PRECISION, Math.max(MAX_PRECISION - (precision - scale), Math.min(scale, LEAST_KEPT_SCALE)));
}

function decimalResult(operator: Operator, a: DecimalType, b: DecimalType): DataType {
  const [aWhole, bWhole, scale] = [a.precision - a.scale, b.precision - b.scale, Math.max(a.scale, b.scale)];
  if (operator === 'div') return BIGINT;
  if (operator === '+' || operator === '-') return boundedDecimal(Math.max(aWhole, bWhole) + scale + 1, scale);
  if (operator === '*') return boundedDecimal(a.precision + b.precision + 1, a.scale + b.scale);
  if (operator !== '/') return boundedDecimal(Math.min(aWhole, bWhole) + scale, scale);
  const quotientScale = Math.max(LEAST_KEPT_SCALE, a.scale + b.precision + 1);
  return boundedDecimal(aWhole + b.scale + quotientScale, quotientScale);
}

function runOnDecimals(a: Column, b: Column, { args, type, options }: Call<Options>): Column {
  const [aScale, bScale] = args.map((arg) => (arg.type as DecimalType).scale);
  const shared = Math.max(aScale, bScale);
  const [aShift, bShift] = [shared - aScale, shared - bScale];
  if (type.kind !== 'decimal') {
    // Spark keeps the low 64 bits of a quotient that does not fit them.
    const quotients = kernels.divideDecimals(Division.Truncated, a, aShift, b, bShift, MAX_PRECISION);
    return { ...kernels.decimalsToIntegers(quotients, 0, 8, false), validity: quotients.validity };
  }
  switch (options.operator) {
    case '+':
    case '-':
      return kernels.addDecimals(a, aShift, b, bShift, options.operator === '-', type.precision, type.scale - shared);
    case '*':
      return kernels.multiplyDecimals(a, b, type.precision, type.scale - aScale - bScale);
    case '/': {
      const shift = type.scale - aScale + bScale;
      return kernels.divideDecimals(Division.Rounded, a, Math.max(shift, 0), b, Math.max(-shift, 0), type.precision);
    }
    default:
      return kernels.divideDecimals(
        options.operator === '%' ? Division.Remainder : Division.PositiveRemainder,
        a,
        aShift,
        b,
        bShift,
        type.precision,
      );
  }
}

function arithmeticError(
  values: readonly Value[],
  { args, type, options: { operator, isNegation } }: Call<Options>,
): FlintheadError {
  const [left, right] = values.map((value, index) => showValue(value, args[index].type));
  const shown = isNegation ? `-(${right})` : `${left} ${operator} ${right}`;
  if (KINDS[operator] >= Arithmetic.Divide && Number(values[1]) === 0) {
    const [code, remedy] =
      KINDS[operator] === Arithmetic.Divide ? ['DIVIDE_BY_ZERO', 'try_divide'] : ['REMAINDER_BY_ZERO', 'try_mod'];
    return new FlintheadError(code, `${shown} divides by zero. Use ${remedy} to get null.`);
  }
  const isNarrow = (type.kind === 'tinyint' || type.kind === 'smallint') && !isNegation;
  const code =
    args[0].type.kind === 'decimal'
      ? 'NUMERIC_VALUE_OUT_OF_RANGE'
      : isNarrow
        ? 'BINARY_ARITHMETIC_OVERFLOW'
        : 'ARITHMETIC_OVERFLOW';
  return new FlintheadError(
    code,
    `${shown} does not fit ${typeName(type)}. Cast to a wider type, or use a try_ function to get null.`,
  );
}

const ARITHMETIC: ColumnOperation<Options> = {
  run([a, b], call) {
    const { operator, checked } = call.options;
    if (call.args[0].type.kind === 'decimal') return runOnDecimals(a, b, call);
    return isFloating(call.type)
      ? kernels.floatArithmetic(KINDS[operator], a, b)
      : kernels.integerArithmetic(KINDS[operator], a, b, checked);
  },
  failure: arithmeticError,
};
const combine = operation('arithmetic', ARITHMETIC);
const divide = operation('division', { ...ARITHMETIC, lastFirst: true });

function promoteStrings(args: readonly Expression[], binding: Binding, isTry: boolean): Expression[] {
  if (!binding.ansi) return args.map((arg) => (arg.type.kind === 'string' ? cast(arg, DOUBLE, binding) : arg));
  const other = besideString(args[0].type, args[1].type);
  return args.map((arg) =>
    other && isNumeric(other) ? cast(arg, ansiTypeForString(other), binding, { mode: isTry ? 'try' : 'ansi' }) : arg,
  );
}

function operandTypes(operator: Operator, [a, b]: readonly Expression[], ansi: boolean): DataType[] | undefined {
  const known = [a, b].filter((operand) => operand.type.kind !== 'void');
  const kinds = known.map((operand) => operand.type);
  if (!kinds.every(isNumeric) || (operator === 'div' && kinds.some(isFloating))) return undefined;
  if (kinds.some((type) => type.kind === 'decimal') && !kinds.some(isFloating)) {
    return [a, b].map((operand) => decimalOperandType(known.includes(operand) ? operand : known[0]));
  }
  const type =
    operator === 'div'
      ? BIGINT
      : operator === '/' || known.length === 0
        ? DOUBLE
        : (tightestType(a.type, b.type, ansi) ?? DOUBLE);
  return [type, type];
}

function bindBinary(operator: Operator, given: readonly Expression[], binding: Binding, isTry = false): Expression {
  const temporal = bindTimeOperator(operator, given, { ...binding, isTry });
  if (temporal) return temporal;
  const promoted = promoteStrings(given, binding, isTry);
  const types = operandTypes(operator, promoted, binding.ansi);
  if (!types)
    throw mismatch(
      `${binding.name} needs ${operator === 'div' ? 'integers or decimals' : 'numbers'}, but is given ${listTypes(given)}.`,
    );
  const [a, b] = types;
  const type = a.kind === 'decimal' && b.kind === 'decimal' ? decimalResult(operator, a, b) : a;
  const divides = KINDS[operator] >= Arithmetic.Divide;
  const raises = binding.ansi && !isTry && (divides || !isFloating(type));
  const args = promoted.map((arg, index) => cast(arg, types[index], binding));
  return (divides ? divide : combine)(
    type,
    args,
    { operator, checked: binding.ansi || isTry },
    raises ? 'raise' : undefined,
  );
}

/** Subtracting from -0.0 flips the sign of zero too. */
const negateFloats = operation('negate', {
  run: ([column], { type }) =>
    kernels.floatArithmetic(Arithmetic.Subtract, constantOf(-0, type, column.length), column),
});

const SCALA_DIGITS = 34;

const refuseRounding = operation('scala-precision', {
  throws: true,
  run([column], { type }) {
    const rounded = flaggedRows(
      andNot(validFlags(column), compare('equal', column, kernels.roundToDecimal128(column), type)),
    );
    if (rounded.length === 0) return column;
    const value = showValue(valueAt(gather(column, rounded), type, 0), type);
    throw unsupported(
      `Changing the sign of ${value}`,
      `Spark would round it to ${SCALA_DIGITS} digits. Write 0 - x, which is exact in both.`,
    );
  },
});

/** Spark's minus and `abs` lose the digits of a decimal past the 34th. Neither that nor another answer is given in silence. */
export function withinScalaPrecision(operand: Expression): Expression {
  const { type } = operand;
  return type.kind === 'decimal' && type.precision > SCALA_DIGITS
    ? refuseRounding(type, [operand], undefined)
    : operand;
}

function bindSign(sign: '+' | '-', given: Expression, binding: Binding): Expression {
  if (isInterval(given.type)) return sign === '+' ? given : negateInterval(given, binding);
  const operand = coerce(given, 'numeric', binding, `The operand of ${sign}`);
  const { type } = operand;
  if (sign === '+') return operand;
  if (isFloating(type)) return negateFloats(type, [operand], undefined);
  const zero = literal(isIntegral(type) && type.kind !== 'bigint' ? 0 : 0n, type);
  return combine(
    type,
    [zero, withinScalaPrecision(operand)],
    { operator: '-', checked: binding.ansi, isNegation: true },
    binding.ansi ? 'raise' : undefined,
  );
}

function binary(names: readonly string[], operator: Operator, isTry = false): SqlFunction {
  return {
    names,
    arity: [2, 2],
    label: (args, name) =>
      /^\w/.test(name) && name !== 'div' ? `${name}(${args.join(', ')})` : `(${args.join(` ${name} `)})`,
    bind: (args, binding) => bindBinary(operator, args, binding, isTry),
  };
}

function signed(sign: '+' | '-'): SqlFunction {
  return {
    names: [sign],
    arity: [1, 2],
    differences: 'Without an alias, arithmetic on dates and timestamps gets another column name than in Spark.',
    label: (args) => (args.length === 1 ? `(${sign} ${args[0]})` : infixLabel(args, sign)),
    bind: (args, binding) => (args.length === 1 ? bindSign(sign, args[0], binding) : bindBinary(sign, args, binding)),
  };
}

export const ARITHMETIC_FUNCTIONS: readonly SqlFunction[] = [
  signed('+'),
  signed('-'),
  binary(['*'], '*'),
  binary(['/'], '/'),
  binary(['%', 'mod'], '%'),
  binary(['div'], 'div'),
  binary(['pmod'], 'pmod'),
  binary(['try_add'], '+', true),
  binary(['try_subtract'], '-', true),
  binary(['try_multiply'], '*', true),
  binary(['try_divide'], '/', true),
  binary(['try_mod'], '%', true),
  {
    names: ['positive'],
    arity: [1, 1],
    label: ([arg]) => `(+ ${arg})`,
    bind: ([arg], binding) => bindSign('+', arg, binding),
  },
  { names: ['negative'], arity: [1, 1], bind: ([arg], binding) => bindSign('-', arg, binding) },
];
