import { HashedAs } from '../../../../assembly/hash/kinds.js';
import { type Column, nullColumn } from '../../../columns/column.js';
import { or } from '../../../columns/flags.js';
import { interleave } from '../../../columns/interleave.js';
import { compare } from '../../../columns/keys.js';
import { flaggedRows, gather } from '../../../columns/select.js';
import { constantOf, valueAt } from '../../../columns/values.js';
import { allocateInts } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import {
  BIGINT,
  BINARY,
  childTypes,
  containsType,
  type DataType,
  INT,
  isText,
  STRING,
  typeName,
  widthOf,
} from '../../../types/data-type.js';
import { unsupported } from '../../../types/errors.js';
import { operation } from '../../expressions/operation.js';
import { mismatch } from '../../signatures/coercion.js';
import { simple, type SqlFunction } from '../../signatures/function.js';

const SHA2_BITS = [224, 256, 384, 512];
/** What a length of 0 stands for. */
const DEFAULT_BITS = 256;
/** Spark hashes a decimal of up to this many digits as a bigint. */
const LONG_DIGITS = 18;

/** Null for a length that SHA-2 does not have. */
function sha2([bytes, lengths]: readonly Column[]): Column {
  const nulls = nullColumn(STRING, bytes.length);
  if (lengths.constant) {
    const bits = (valueAt(lengths, INT, 0) as number) || DEFAULT_BITS;
    return SHA2_BITS.includes(bits) ? kernels.sha2(bytes, bits) : nulls;
  }
  const asking = (bits: number): Column => compare('equal', lengths, constantOf(bits, INT, lengths.length), INT);
  const digests = SHA2_BITS.map((bits) => {
    const rows = flaggedRows(bits === DEFAULT_BITS ? or(asking(bits), asking(0)) : asking(bits));
    return { values: kernels.sha2(gather(bytes, rows), bits), rows };
  });
  return interleave([{ values: nulls }, ...digests], bytes.length);
}

function hashedAs(type: DataType): HashedAs {
  if (type.kind === 'array') return HashedAs.List;
  if (type.kind === 'struct') return HashedAs.Struct;
  if (type.kind === 'float') return HashedAs.Float;
  if (type.kind === 'double') return HashedAs.Double;
  if (type.kind === 'decimal') return type.precision > LONG_DIGITS ? HashedAs.BigInteger : HashedAs.Long;
  if (isText(type)) return HashedAs.Bytes;
  if (widthOf(type) > 8) throw unsupported(`Hashing a value of ${typeName(type)}`);
  return widthOf(type) === 8 ? HashedAs.Long : HashedAs.Int;
}

const hashValues = operation('hash', {
  handlesNulls: true,
  run(columns, { args, type: hashType }) {
    const parts: Column[] = [];
    const shapes: [kind: HashedAs, partAfter: number][] = [];
    const add = (column: Column, type: DataType): void => {
      const index = parts.push(column) - 1;
      childTypes(type).forEach((child, position) => add(column.children[position], child));
      shapes[index] = [hashedAs(type), parts.length];
    };
    columns.forEach((column, index) => add(column, args[index].type));
    return kernels.hashValues(parts, allocateInts(shapes.flat()), widthOf(hashType));
  },
});

function valueHash(name: string, type: DataType): SqlFunction {
  return {
    names: [name],
    arity: [1, Infinity],
    differences: 'Calendar intervals are refused.',
    bind(args) {
      if (args.some((arg) => containsType(arg.type, (part) => part.kind === 'map')))
        throw mismatch(
          `${name} takes no maps, since their entries have no order. Give it array_sort(map_entries(...)).`,
        );
      return hashValues(type, args, undefined);
    },
  };
}

export const HASH_FUNCTIONS: readonly SqlFunction[] = [
  simple({ names: ['md5'], parameters: [BINARY], returns: STRING, run: ([bytes]) => kernels.md5(bytes) }),
  simple({ names: ['sha1', 'sha'], parameters: [BINARY], returns: STRING, run: ([bytes]) => kernels.sha1(bytes) }),
  simple({ names: ['sha2'], parameters: [BINARY, INT], returns: STRING, run: sha2 }),
  simple({ names: ['crc32'], parameters: [BINARY], returns: BIGINT, run: ([bytes]) => kernels.crc32(bytes) }),
  valueHash('hash', INT),
  valueHash('xxhash64', BIGINT),
];
