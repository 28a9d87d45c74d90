// Shifts between zones, and the present moment.
import type { Column } from '../../../columns/column.js';
import { type DataType, DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../../types/data-type.js';
import { cast } from '../../casts/cast.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, type SqlFunction } from '../../signatures/function.js';
import { byDistinctText } from '../../time/by-text.js';

import { requireZone, toLocal, toUtc } from '../../time/zones.js';
import { timeOperation } from './operations.js';

const SHIFTS = { toLocal, toUtc };

function shift(times: Column, zones: Column, direction: keyof typeof SHIFTS): Column {
  return byDistinctText(zones, [times], TIMESTAMP, (name, [rows]) => SHIFTS[direction](rows, requireZone(name)));
}

const shiftCall = timeOperation<keyof typeof SHIFTS>('shift-zone', {
  throws: true,
  run: ([times, zones], { options }) => shift(times, zones, options.detail),
});

function bindShift(times: Expression, zone: Expression, direction: keyof typeof SHIFTS, binding: Binding): Expression {
  if (zone.kind === 'literal' && zone.value !== null) requireZone(zone.value as string);
  return shiftCall(times.type, [times, zone], binding, direction);
}

function utcConversion(name: string, direction: keyof typeof SHIFTS): SqlFunction {
  return {
    names: [name],
    arity: [2, 2],
    bind(args, binding) {
      const [times, zone] = coerceAll(args, [TIMESTAMP, STRING], binding);
      return bindShift(times, zone, direction, binding);
    },
  };
}

function present(names: readonly string[], type: DataType): SqlFunction {
  return {
    names,
    arity: [0, 0],
    label: (_, name) => `${name === 'curdate' ? 'current_date' : name}()`,
    bind: (_, binding) => cast(literal(binding.now, TIMESTAMP), type, binding),
  };
}

export const ZONE_FUNCTIONS: readonly SqlFunction[] = [
  utcConversion('from_utc_timestamp', 'toLocal'),
  utcConversion('to_utc_timestamp', 'toUtc'),
  {
    names: ['convert_timezone'],
    arity: [2, 3],
    label: (args, name) => `${name}(${['current_timezone()', ...args].slice(-3).join(', ')})`,
    bind(args, binding) {
      const all = [literal(binding.timeZone, STRING), ...args].slice(-3);
      const [source, target, times] = coerceAll(all, [STRING, STRING, TIMESTAMP_NTZ], binding);
      return bindShift(bindShift(times, source, 'toUtc', binding), target, 'toLocal', binding);
    },
  },
  present(['current_date', 'curdate'], DATE),
  present(['current_timestamp', 'now'], TIMESTAMP),
  present(['localtimestamp'], TIMESTAMP_NTZ),
  { names: ['current_timezone'], arity: [0, 0], bind: (_, { timeZone }) => literal(timeZone, STRING) },
];
