// Spark and Hive keep some columns only in the names of folders, such as `year=2024`.
import type { FileProvider } from '../../formats/common/format.js';
import { literal } from '../../sql/expressions/expression.js';
import { toArrowField } from '../../types/arrow.js';
import { type DataType, DATE, INT, STRING, VOID } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { scanMapped } from './mapped.js';

const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';
const MILLIS_PER_DAY = 86_400_000;

interface Partition {
  readonly name: string;
  readonly type: DataType;
  readonly value: Value;
}

function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split('%'), (digits) => parseInt(digits, 16))),
  );
}

function partitionOf(name: string, text: string): Partition {
  if (text === NULL_PARTITION) return { name, type: VOID, value: null };
  if (/^(?:0|-?[1-9]\d{0,8})$/.test(text)) return { name, type: INT, value: Number(text) };
  const date = new Date(text);
  const isDate = /^\d{4}-\d\d-\d\d$/.test(text) && date.toJSON()?.startsWith(text);
  return isDate ? { name, type: DATE, value: date.getTime() / MILLIS_PER_DAY } : { name, type: STRING, value: text };
}

/** Adds a column for each such folder on the file's path within the input folder, unless the file has it. */
export function withPartitions(source: FileProvider, relativePath: string): FileProvider {
  const partitions = relativePath
    .split(/[\\/]/)
    .slice(0, -1)
    .flatMap((folder) => {
      const [, name, text] = /^([^=]+)=(.*)$/.exec(folder) ?? [];
      return name ? [partitionOf(unescaped(name), unescaped(text))] : [];
    })
    .filter(({ name }) => !source.fields.some((field) => field.name.toLowerCase() === name.toLowerCase()));
  if (partitions.length === 0) return source;
  const stored = source.fields.length;
  const fields = [...source.fields, ...partitions.map(({ name, type }) => toArrowField(name, type))];
  const { retyping } = source;
  return {
    ...source,
    fields,
    retyping: retyping && {
      accepts(index, type) {
        if (index < stored) return retyping.accepts(index, type);
        return type.kind === 'string' || [type.kind, 'void'].includes(partitions[index - stored].type.kind);
      },
      apply: (types) => withPartitions(retyping.apply(types.slice(0, stored)), relativePath),
    },
    scan: (request) =>
      scanMapped(
        source,
        [...source.fields.keys(), ...partitions.map(({ value, type }) => literal(value, type))],
        request,
      ),
  };
}
