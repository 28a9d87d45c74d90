// Like the loops of plain-numbers.ts, for numbers whose digits take two vectors.
import { byteAt, DOT, MINUS } from '../core/ascii';
import { put } from '../core/bytes';
import { Column } from '../core/column';
import { powerOfTen } from '../math/integers';
import { digitsBefore, nonDigits, valueOf, withoutPoint } from './digit-vectors';
import { nearestDouble } from './nearest-double';

/** For 64-bit integers of 17 to 19 digits. */
export function parseLongIntegers(text: Column, integers: usize, row: i32): i32 {
  for (; row < text.length; row++) {
    const start = text.start(row);
    const end = text.end(row);
    const sign = i64(byteAt(start) == MINUS);
    const size = end - start - usize(sign);
    if (size <= 16 || size > 19) break;
    const head = digitsBefore(end - 16, size - 16);
    const tail = digitsBefore(end, 16);
    const magnitude = i64(valueOf(head) * powerOfTen(16) + valueOf(tail));
    if (nonDigits(head) | nonDigits(tail) || magnitude < 0) break;
    put<i64>(integers, row, (magnitude ^ -sign) + sign);
  }
  return row;
}

/** For 9 to 32 bytes with at most 19 significant digits. */
export function parseLongDoubles(text: Column, doubles: usize, row: i32): i32 {
  for (; row < text.length; row++) {
    const start = text.start(row);
    const end = text.end(row);
    const sign = usize(byteAt(start) == MINUS);
    const size = end - start - sign;
    if (size <= 8 || size > 32) break;
    const tail = digitsBefore(end, min<usize>(size, 16));
    const head = digitsBefore(end - 16, max<usize>(size, 16) - 16);
    const tailOthers = nonDigits(tail);
    const headOthers = nonDigits(head);
    const others = (tailOthers << 16) | headOthers;
    const places = clz(others) & 31;
    if (others && (others & (others - 1) || byteAt(end - 1 - usize(places)) != DOT)) break;
    const tailDigits = 16 - i32(tailOthers != 0);
    const upper = valueOf(withoutPoint(head, headOthers));
    if (upper >= powerOfTen(19 - tailDigits)) break;
    const magnitude = nearestDouble(upper * powerOfTen(tailDigits) + valueOf(withoutPoint(tail, tailOthers)), -places);
    if (isNaN(magnitude)) break;
    put<u64>(doubles, row, reinterpret<u64>(magnitude) | (u64(sign) << 63));
  }
  return row;
}
