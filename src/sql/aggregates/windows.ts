// The functions that only a window can hold.
import { Ranking } from '../../../assembly/relational/kinds.js';
import { validFlags } from '../../columns/flags.js';
import { choose } from '../../columns/interleave.js';
import { gather } from '../../columns/select.js';
import { kernels } from '../../memory/kernels.js';
import { DOUBLE, INT } from '../../types/data-type.js';
import type { Bound } from '../expressions/deferred.js';
import { type Expression, literal } from '../expressions/expression.js';
import { coerce, mismatch } from '../signatures/coercion.js';
import { argumentName, type Binding, requireConstant } from '../signatures/function.js';
import type { AggregateFunction } from './definition.js';

const UNBOUNDED: Bound = { kind: 'unbounded' };
const rowsAway = (offset: number): Bound => ({ kind: 'rows', offset });
const LEAST_INT = -(2 ** 31);

function requireInt(args: readonly Expression[], index: number, binding: Binding, least: number): number {
  const what = argumentName(index, binding);
  const value = requireConstant(args.with(index, coerce(args[index], INT, binding, what)), index, binding);
  if (typeof value !== 'number' || value < least)
    throw mismatch(`${what} must be at least ${least}, but is ${value as number | null}.`);
  return value;
}

function ranking(name: string, kind: Ranking): AggregateFunction {
  // Spark lets these three repeat the window's order as their arguments, and ignores them.
  const isRank = name.endsWith('rank');
  const unit = kind === Ranking.CumulativeShare ? 'RANGE' : 'ROWS';
  return {
    names: [name],
    arity: [0, isRank ? Infinity : Number(kind === Ranking.Tile)],
    label: ([tiles = '1']) => (isRank ? `${name.toUpperCase()}()` : `${name}(${kind === Ranking.Tile ? tiles : ''})`),
    needsWindow: true,
    frameLabel: () => `${unit} BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW`,
    bind: (args, binding) => ({
      type: kind >= Ranking.PercentRank ? DOUBLE : INT,
      args: [],
      constants: kind === Ranking.Tile ? [args.length ? requireInt(args, 0, binding, 1) : 1] : [],
      frame: [UNBOUNDED, rowsAway(0)],
    }),
    run: ({ ranks }, { constants: [tiles = 1] }) =>
      kernels.rankRows(kind, ranks.partitions, ranks.peers, tiles as number),
  };
}

/** Its frame is all the rows on one side, of which it picks by distance. */
function neighbour(name: string, direction: 1 | -1): AggregateFunction {
  return {
    names: [name],
    arity: [1, 3],
    label: ([value, distance = '1', fallback = 'NULL']) => `${name}(${value}, ${distance}, ${fallback})`,
    nulls: 'respect',
    decisiveArgument: 0,
    needsWindow: true,
    frameLabel([, distance = '1']) {
      const bound = `${Number.isNaN(Number(distance)) ? distance : direction * Number(distance)} FOLLOWING`;
      return `ROWS BETWEEN ${bound} AND ${bound}`;
    },
    bind(args, binding) {
      const [{ type }] = args;
      const distance = args.length > 1 ? requireInt(args, 1, binding, LEAST_INT + 1) : 1;
      const fallback = coerce(args.at(2) ?? literal(null, type), type, binding, argumentName(2, binding));
      const isNull = fallback.kind === 'literal' && fallback.value === null;
      return {
        type,
        args: isNull ? [args[0]] : [args[0], fallback],
        constants: [distance],
        frame: direction * distance < 0 ? [UNBOUNDED, rowsAway(-1)] : [rowsAway(1), UNBOUNDED],
      };
    },
    run({ starts, ends, args, given }, { constants: [distance] }) {
      const offset = direction * (distance as number);
      if (offset === 0) return given[0];
      const rows = kernels.pickInFrames(starts, ends, offset < 0 ? offset : offset - 1);
      const values = gather(args[0], rows);
      return given.length > 1 ? choose(validFlags(rows), values, given[1]) : values;
    },
  };
}

export const WINDOW_FUNCTIONS: readonly AggregateFunction[] = [
  ranking('row_number', Ranking.RowNumber),
  ranking('rank', Ranking.Rank),
  ranking('dense_rank', Ranking.DenseRank),
  ranking('ntile', Ranking.Tile),
  ranking('percent_rank', Ranking.PercentRank),
  ranking('cume_dist', Ranking.CumulativeShare),
  neighbour('lag', -1),
  neighbour('lead', 1),
  {
    names: ['nth_value'],
    arity: [2, 2],
    nulls: 'respect',
    needsWindow: true,
    bind: (args, binding) => ({ type: args[0].type, args: [args[0]], constants: [requireInt(args, 1, binding, 1)] }),
    run: ({ starts, ends, args }, { constants: [place] }) =>
      gather(args[0], kernels.pickInFrames(starts, ends, (place as number) - 1)),
  },
];
