// Which kinds of value a column of text holds. Only plain spellings count, so that a type loses nothing of them.
import { nearestDouble } from '../cast/nearest-double';
import { Shortest } from '../cast/shortest';
import { allocateRecord } from '../core/arena';
import {
  byteAt,
  CASE_BIT,
  isSign,
  LOWER_E,
  MINUS,
  nonDigitLanes,
  readDigits,
  readManyDigits,
  skipDigits,
  ZERO,
} from '../core/ascii';
import { at, loadPrefix } from '../core/bytes';
import { Column } from '../core/column';
import { powerOfTen } from '../math/integers';
import { Kind } from './kinds';
import { kindOfTime } from './profile-times';

/** A double keeps any number of this many digits, and needs no more than that many. */
const SAFE_DIGITS = 15;
const MAX_DIGITS = 17;
const SAFE_EXPONENT = 290;

// Short words as the number that their bytes spell, the first byte lowest.
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const UPPER_CASE: u64 = 0x2020202020;
const NAN: u64 = 0x4e614e;
const INF: u64 = 0x666e69;
const INFINITY: u64 = 0x7974696e69666e49;

/** Up to eight bytes as a number; 0 for anything longer, or with a zero byte at its end. */
function wordOf(start: usize, end: usize): u64 {
  return end - start > 8 || byteAt(end - 1) == 0 ? 0 : i64x2.extract_lane(loadPrefix(start, end - start), 0);
}

function kindOfWord(start: usize, end: usize): Kind {
  const word = wordOf(start, end);
  const lower = end - start == 4 ? TRUE : FALSE;
  if (word == lower || word == (lower ^ CASE_BIT) || word == (lower & ~UPPER_CASE)) return Kind.Boolean;
  const unsigned = wordOf(start + usize(byteAt(start) == MINUS), end);
  return word == NAN || unsigned == INF || unsigned == INFINITY ? Kind.FloatLike : Kind.Text;
}

function kindOfInteger(start: usize, count: i32, negative: bool): Kind {
  if (count < 10) return negative && byteAt(start) == ZERO ? Kind.FloatLike : Kind.Int;
  if (count > 19) return Kind.Huge;
  const magnitude = readManyDigits(start, count) - u64(negative);
  return magnitude <= u64(i32.MAX_VALUE) ? Kind.Int : magnitude <= u64(i64.MAX_VALUE) ? Kind.Bigint : Kind.Huge;
}

@unmanaged
class Profile {
  kinds: i32;
  /** The most digits before a decimal mark, and the fewest and the most after one. */
  wholeDigits: i32;
  minScale: i32;
  maxScale: i32;
  shortest: Shortest;

  @inline note(wholeDigits: i32, minScale: i32, maxScale: i32): void {
    this.wholeDigits = max(this.wholeDigits, wholeDigits);
    this.minScale = min(this.minScale, minScale);
    this.maxScale = max(this.maxScale, maxScale);
  }

  /** 0 if the digits, times a power of ten, come back the same from a double; else Inexact or Undecided. */
  private doubtOf(start: usize, end: usize, exponent: i32): i32 {
    let digits: u64 = 0;
    let count = 0;
    let zeros = 0;
    for (let cursor = start; cursor < end; cursor++) {
      const digit = byteAt(cursor) - ZERO;
      if (digit == 0) zeros += i32(digits != 0);
      if (digit - 1 >= 9) continue;
      count += zeros + 1;
      if (count > MAX_DIGITS) return Kind.Inexact;
      digits = digits * powerOfTen(zeros + 1) + u64(digit);
      zeros = 0;
    }
    exponent += zeros;
    if (digits == 0 || (count <= SAFE_DIGITS && abs(exponent) <= SAFE_EXPONENT)) return 0;
    const value = nearestDouble(digits, exponent);
    if (isNaN(value)) return Kind.Undecided;
    if (!isFinite(value) || value == 0) return Kind.Inexact;
    this.shortest.ofDouble(value);
    return this.shortest.digits == digits && this.shortest.exponent == exponent ? 0 : Kind.Inexact;
  }

  /** For what follows the digits from `start` to `mark`. */
  private kindWithExponent(start: usize, mark: usize, end: usize, scale: i32): i32 {
    const isSigned = isSign(byteAt(mark + 1));
    const digits = mark + 1 + usize(isSigned);
    const isExponent = (byteAt(mark) | CASE_BIT) == LOWER_E && digits < end && end - digits <= 3;
    if (!isExponent || skipDigits(digits, end) < end) return Kind.Text;
    const exponent = i32(readDigits(digits, i32(end - digits))) * (byteAt(mark + 1) == MINUS ? -1 : 1);
    const doubt = this.doubtOf(start, mark, exponent - scale);
    return doubt == Kind.Inexact ? Kind.Text : doubt | (scale || isSigned ? Kind.Exponent : Kind.FloatLike);
  }

  @inline kindOf(start: usize, end: usize, decimalMark: u32): i32 {
    const negative = byteAt(start) == MINUS;
    const first = start + usize(negative);
    const mark = skipDigits(first, end);
    const whole = i32(mark - first);
    if (mark == start + 4 && !negative && mark < end && byteAt(mark) == MINUS) return kindOfTime(start, end);
    const last = mark + 1 < end && byteAt(mark) == decimalMark ? skipDigits(mark + 1, end) : mark;
    const scale = max(i32(last - mark) - 1, 0);
    if (last == first) return kindOfWord(start, end);
    if (last == mark + 1 || (whole > 1 && byteAt(first) == ZERO)) return Kind.Text;
    if (last < end) return this.kindWithExponent(first, last, end, scale);
    this.note(whole, scale, scale);
    let kind: i32 = scale ? Kind.Fraction : kindOfInteger(first, whole, negative);
    if (scale > 1 && byteAt(end - 1) == ZERO) kind |= Kind.Padded;
    const isInDoubt = whole + scale > SAFE_DIGITS && (this.kinds & Kind.Inexact) == 0;
    return isInDoubt && this.doubtOf(first, end, -scale) != 0 ? kind | Kind.Inexact : kind;
  }
}

/** Takes in numbers of a few digits from `row` on, without a call, and returns the first row that is anything else. */
function profileShortNumbers(profile: Profile, text: Column, decimalMark: u32, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  // A bit for each count of digits that was met, before the mark and after it.
  let wholes = 0;
  let scales = 0;
  let padded = 0;
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const first = start + usize(byteAt(start) == MINUS);
    const size = i32(end - first);
    if (u32(size - 1) >= u32(SAFE_DIGITS)) break;
    const others = nonDigitLanes(first) | (-1 << size);
    const whole = ctz(others);
    const scale = max(size - whole - 1, 0);
    const startsWithZero = i32(byteAt(first) == ZERO);
    if (whole == size) {
      if (i32(whole >= 10) | (startsWithZero & i32(end - start > 1))) break;
    } else {
      if (i32(byteAt(first + usize(whole)) != decimalMark) | i32(ctz(others & (others - 1)) != size)) break;
      if (i32(whole == 0) | i32(scale == 0) | (startsWithZero & i32(whole > 1))) break;
      padded |= i32(scale > 1) & i32(byteAt(end - 1) == ZERO);
    }
    wholes |= 1 << whole;
    scales |= 1 << scale;
  }
  if (wholes == 0) return row;
  profile.note(31 - clz(wholes), ctz(scales), 31 - clz(scales));
  profile.kinds |= (scales & 1 ? Kind.Int : 0) | (scales > 1 ? Kind.Fraction : 0) | (padded ? Kind.Padded : 0);
  return row;
}

/** The address of a Profile of the rows that are not empty. It stops at the first that is only text. */
export function profileCsvValues(text: Column, decimalMark: u32): usize {
  const profile = allocateRecord<Profile>();
  profile.kinds = profile.wholeDigits = profile.maxScale = 0;
  profile.minScale = i32.MAX_VALUE;
  profile.shortest = Shortest.create();
  for (let row = 0; row < text.length && (profile.kinds & Kind.Text) == 0; row++) {
    if (profile.kinds & (Kind.Int | Kind.Fraction)) row = profileShortNumbers(profile, text, decimalMark, row);
    if (row == text.length || text.size(row) == 0) continue;
    const kind = profile.kindOf(text.start(row), text.end(row), decimalMark);
    profile.kinds |= kind;
  }
  return changetype<usize>(profile);
}
