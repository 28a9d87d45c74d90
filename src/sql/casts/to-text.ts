import type { Column } from '../../columns/column.js';
import { fillNulls } from '../../columns/interleave.js';
import { expand, gather } from '../../columns/select.js';
import { constantOf, fromValues } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import { type DataType, isFloating, isIntegral, STRING } from '../../types/data-type.js';
import { requireZone, toLocal } from '../time/zones.js';
import { intervalsToText } from './intervals.js';
import type { CastOptions } from './rules.js';

/** Texts and columns joined row by row. */
function joined(length: number, parts: readonly (string | Column)[]): Column {
  return kernels.concatText(
    parts.map((part) => (typeof part === 'string' ? constantOf(part, STRING, length) : part)),
    length,
  );
}

/** A part of a nested value, where a null is spelled out. */
function partText(column: Column, type: DataType, options: CastOptions): Column {
  return fillNulls(
    { ...castToText(column, type, options), validity: column.validity },
    constantOf('null', STRING, column.length),
  );
}

function listText(lists: Column, items: Column, open: string, close: string): Column {
  const body = kernels.joinLists({ ...lists, children: [expand(items)] }, constantOf(', ', STRING, lists.length));
  return joined(lists.length, [open, body, close]);
}

/** A null's text is arbitrary. */
export function castToText(column: Column, type: DataType, options: CastOptions): Column {
  const { length, children } = column;
  if (isIntegral(type)) return kernels.formatIntegers(column);
  if (isFloating(type)) return kernels.formatFloats(column);
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return gather(fromValues(['false', 'true'], STRING), kernels.indicesToRows(column, 2));
    case 'decimal':
      return kernels.formatDecimals(column, type.scale, options.mode !== 'legacy');
    case 'date':
      return kernels.formatDates(column);
    case 'timestamp':
      return kernels.formatTimestamps(toLocal(column, requireZone(options.timeZone)));
    case 'timestamp_ntz':
      return kernels.formatTimestamps(column);
    case 'year_month_interval':
    case 'day_time_interval':
    case 'calendar_interval':
      return intervalsToText(column, type);
    case 'array':
      return listText(column, partText(children[0], type.element, options), '[', ']');
    case 'map': {
      const [keys, values] = children[0].children;
      return listText(
        column,
        joined(keys.length, [partText(keys, type.key, options), ' -> ', partText(values, type.value, options)]),
        '{',
        '}',
      );
    }
    case 'struct':
      return joined(length, [
        '{',
        ...type.fields.flatMap((field, index) => [index ? ', ' : '', partText(children[index], field.type, options)]),
        '}',
      ]);
    default:
      return column;
  }
}
