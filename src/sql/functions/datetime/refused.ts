// Functions of Spark's that need a type which flinthead lacks, or that make rows.
import { unsupported } from '../../../types/errors.js';
import type { SqlFunction } from '../../signatures/function.js';

function refused(names: string, reason: string): SqlFunction {
  return {
    names: names.split(' '),
    arity: [0, Infinity],
    differences: `Refused. ${reason}`,
    bind(_, { name }) {
      throw unsupported(`The function ${name}`, reason);
    },
  };
}

export const REFUSED_FUNCTIONS: readonly SqlFunction[] = [
  refused(
    'current_time make_time to_time try_to_time time_diff time_trunc time_from_seconds time_from_millis time_from_micros time_to_seconds time_to_millis time_to_micros',
    'There is no TIME type: use timestamps or strings.',
  ),
  refused('timestamp_nanos unix_nanos', 'Timestamps hold microseconds: use timestamp_micros and unix_micros.'),
  refused('window session_window window_time', 'Group by time_bucket or date_trunc instead.'),
];
