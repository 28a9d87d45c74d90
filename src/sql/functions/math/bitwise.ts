import { Bitwise, Shift } from '../../../../assembly/numeric/kinds.js';
import { filledColumn } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { BIGINT, BOOLEAN, INT, isIntegral, TINYINT, typeName, widthOf } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { cast } from '../../casts/cast.js';
import { listTypes, mismatch, tightestType, widerType } from '../../signatures/coercion.js';
import { coerceAll, infixLabel, simple, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';

const combineBits = operation<Bitwise>('bitwise', { run: ([a, b], { options }) => kernels.combineBits(options, a, b) });

const pickBit = operation('bit_get', {
  run: ([integers, positions]) => kernels.pickBits(integers, positions),
  failure: ([, position], { args: [{ type }] }) =>
    new FlintheadError(
      'INVALID_PARAMETER_VALUE',
      `There is no bit ${position as number} in a value of ${typeName(type)}. Give a position from 0 to ${8 * widthOf(type) - 1}.`,
    ),
});

function bitwise(symbol: string, kind: Bitwise): SqlFunction {
  return {
    names: [symbol],
    arity: [2, 2],
    label: infixLabel,
    bind(args, binding) {
      const common = (binding.ansi ? widerType : tightestType)(args[0].type, args[1].type, binding.ansi);
      const type = common?.kind === 'void' ? INT : common;
      if (!type || !isIntegral(type)) throw mismatch(`${symbol} needs integers, but is given ${listTypes(args)}.`);
      return combineBits(
        type,
        args.map((arg) => cast(arg, type, binding)),
        kind,
      );
    },
  };
}

function shift(name: string, symbol: string, kind: Shift): SqlFunction {
  return simple({
    names: [name, symbol],
    parameters: [[INT, BIGINT], INT],
    returns: ([type]) => type,
    label: (args, called) => (called === symbol ? infixLabel(args, symbol) : `${name}(${args.join(', ')})`),
    run: ([integers, counts]) => kernels.shiftBits(kind, integers, counts),
  });
}

export const BITWISE_FUNCTIONS: readonly SqlFunction[] = [
  bitwise('&', Bitwise.And),
  bitwise('|', Bitwise.Or),
  bitwise('^', Bitwise.Xor),
  simple({
    names: ['~'],
    parameters: ['integral'],
    returns: ([type]) => type,
    label: ([arg]) => `~${arg}`,
    run: ([integers]) =>
      kernels.combineBits(Bitwise.Xor, integers, filledColumn(integers.length, integers.width, 0xff)),
  }),
  shift('shiftleft', '<<', Shift.Left),
  shift('shiftright', '>>', Shift.Right),
  shift('shiftrightunsigned', '>>>', Shift.RightUnsigned),
  simple({
    names: ['bit_count'],
    parameters: [['integral', BOOLEAN]],
    returns: INT,
    run: ([integers]) => kernels.countBits(integers),
  }),
  {
    names: ['bit_get', 'getbit'],
    arity: [2, 2],
    bind: (args, binding) => pickBit(TINYINT, coerceAll(args, ['integral', INT], binding), undefined, 'raise'),
  },
];
