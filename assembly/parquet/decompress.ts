// Snappy and LZ4's block format, from bytes that may be damaged. Copies spill into the slack after the output.
import { copyOver } from '../core/bytes';

/** Snappy's elements of up to this size take a path without a branch on their kind. */
const SHORT_ELEMENT: usize = 32;

/** Repeats the `distance` bytes before `out`. */
function copyMatch(out: usize, distance: usize, size: usize): void {
  const end = out + size;
  // Each step doubles the stretch that repeats, until whole vectors can be copied.
  const source = out - distance;
  for (; out - source < 16 && out < end; out += out - source) v128.store(out, v128.load(source));
  for (distance = out - source; out < end; out += 16) v128.store(out, v128.load(out - distance));
}

/** Whether the input gave exactly `size` bytes. */
export function decompressSnappy(input: usize, inputSize: usize, start: usize, size: usize): bool {
  const inputEnd = input + inputSize;
  const end = start + size;
  // The size comes first, but the caller knows it.
  while (input < inputEnd && load<u8>(input++) > 127);
  let out = start;
  while (input < inputEnd && out < end) {
    const word = load<usize>(input);
    const kind = word & 3;
    const isLiteral = kind == 0;
    const upper = (word & 0xff) >> 2;
    let count = select<usize>((upper & 7) + 4, upper + 1, kind == 1);
    let distance = select<usize>(((upper >> 3) << 8) | ((word >> 8) & 0xff), (word >> 8) & 0xffff, kind == 1);
    const isAwkward = i32(!isLiteral) & (i32(kind == 3) | i32(distance < count) | i32(distance > out - start));
    if (!(isAwkward | i32(count > SHORT_ELEMENT))) {
      const source = select<usize>(input + 1, out - distance, isLiteral);
      v128.store(out, v128.load(source));
      v128.store(out, v128.load(source, 16), 16);
      input += 1 + select<usize>(count, kind, isLiteral);
    } else if (isLiteral) {
      const extra = count > 60 ? count - 60 : 0;
      if (extra) count = usize(load<u64>(input + 1) & ((u64(1) << u64(8 * extra)) - 1)) + 1;
      input += 1 + extra;
      if (input > inputEnd || count > inputEnd - input || count > end - out) return false;
      copyOver(out, input, count);
      input += count;
    } else {
      if (kind == 3) distance = load<usize>(input + 1);
      if (distance - 1 >= out - start || count > end - out) return false;
      copyMatch(out, distance, count);
      input += kind == 3 ? 5 : 1 + kind;
    }
    out += count;
  }
  return input == inputEnd && out == end;
}

/** Writes from `out` on, and may repeat bytes from `start` on. Gives the end of the output, or 0 for damaged input. */
export function decompressLz4(input: usize, inputSize: usize, start: usize, out: usize, end: usize): usize {
  const inputEnd = input + inputSize;
  while (input < inputEnd) {
    const token = usize(load<u8>(input++));
    let literals = u64(token >> 4);
    for (let more = literals == 15; more && input < inputEnd; more = load<u8>(input++) == 255)
      literals += load<u8>(input);
    if (literals > u64(inputEnd - input) || literals > u64(end - out)) return 0;
    copyOver(out, input, usize(literals));
    input += usize(literals);
    out += usize(literals);
    if (input == inputEnd) return out;

    const distance = usize(load<u16>(input));
    input += 2;
    let count = u64(token & 15) + 4;
    for (let more = count == 19; more && input < inputEnd; more = load<u8>(input++) == 255) count += load<u8>(input);
    if (distance - 1 >= out - start || count > u64(end - out)) return 0;
    copyMatch(out, distance, usize(count));
    out += usize(count);
  }
  return input == inputEnd ? out : 0;
}
