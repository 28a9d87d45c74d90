// Numbers with a fixed count of places and no exponent, for `format_number` and `format_string`.
import { Shortest } from '../cast/shortest';
import { LONGEST_DECIMAL, writeDigits, writeNatural } from '../cast/write-numbers';
import { allocate, allocateRecord } from '../core/arena';
import { byteAt, COMMA, DOT, MINUS, ZERO } from '../core/ascii';
import { copyOver, fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { isSmall, readMagnitude } from '../math/decimal';
import { digitCount } from '../math/integers';
import { Natural } from '../math/natural';
import { dropDigits, dropManyDigits } from './rounding';
import { Rounding } from './kinds';

const NAN_TEXT: u64 = 0x4e614e;
const INFINITY_TEXT: u64 = 0x7974696e69666e49;
const INFINITY_SIGN: u64 = 0x9e88e2;
/** Java's DecimalFormat gives no more places than this to anything but a decimal. */
const MAX_PLACES = 340;

function multiplyByTwos(natural: Natural, count: i32): void {
  for (; count > 0; count -= 31) natural.multiplyAdd(u32(1) << u32(min(count, 31)), 0);
}

/** Writes one number after another. Each is first put into `digits`, with `zeros` more understood after them. */
@unmanaged
class FixedWriter {
  text: TextWriter;
  grouped: bool;
  places: i32;
  digits: usize;
  shortest: Shortest;
  magnitude: Natural;
  other: Natural;

  static create(length: i32, grouped: bool): FixedWriter {
    const writer = allocateRecord<FixedWriter>();
    writer.text = TextWriter.create(length, u64(length) * 16);
    writer.grouped = grouped;
    writer.digits = allocate(LONGEST_DECIMAL);
    writer.shortest = Shortest.create();
    writer.magnitude = Natural.create();
    writer.other = Natural.create();
    return writer;
  }

  writeUnits(units: u64, scale: i32, rounding: Rounding): void {
    const kept = scale > this.places ? dropDigits(units, scale - this.places, rounding, false) : units;
    this.layOut(
      kept ? writeDigits(this.digits, kept, digitCount(kept)) : this.digits,
      kept ? max(this.places - scale, 0) : 0,
    );
  }

  writeDecimal(address: usize, scale: i32): void {
    if (load<i64>(address, 8) < 0) this.text.writeByte(MINUS);
    if (isSmall(address)) return this.writeUnits(u64(abs(load<i64>(address))), scale, Rounding.HalfEven);
    readMagnitude(address, this.magnitude);
    if (scale > this.places) dropManyDigits(this.magnitude, scale - this.places, Rounding.HalfEven, false);
    this.layOut(writeNatural(this.digits, this.magnitude), max(this.places - scale, 0));
  }

  writeDouble(value: f64, asPrintf: bool): void {
    if (isNaN(value)) return this.writeWord(NAN_TEXT, 3);
    if (reinterpret<i64>(value) < 0) this.text.writeByte(MINUS);
    if (!isFinite(value)) return this.writeWord(asPrintf ? INFINITY_TEXT : INFINITY_SIGN, asPrintf ? 8 : 3);
    if (value == 0) return this.layOut(this.digits, 0);
    this.shortest.ofDouble(value);
    const scale = -this.shortest.exponent;
    const isHalf = scale == this.places + 1 && this.shortest.digits % 10 == 5;
    this.writeUnits(this.shortest.digits, scale, isHalf && !asPrintf ? this.exactRounding(value) : Rounding.HalfUp);
  }

  /** Where the shortest digits end in a half, DecimalFormat goes by the side on which the exact value lies. */
  private exactRounding(value: f64): Rounding {
    // It reads the digits of 5.0E-4 and its like as an exact half.
    if (this.shortest.digits == 5 && abs(value) < 1e-3) return Rounding.HalfEven;
    const bits = reinterpret<u64>(abs(value));
    const biased = i32(bits >> 52);
    this.magnitude.set((bits & ((1 << 52) - 1)) | (u64(biased != 0) << 52));
    this.magnitude.shiftUp(-this.shortest.exponent);
    this.other.set(this.shortest.digits);
    multiplyByTwos(this.other, 1075 - max(biased, 1));
    const order = this.magnitude.compare(this.other);
    return order == 0 ? Rounding.HalfEven : order > 0 ? Rounding.Ceiling : Rounding.Floor;
  }

  private writeWord(word: u64, size: usize): void {
    store<u64>(this.digits, word);
    this.text.write(this.digits, size);
  }

  private layOut(digitsEnd: usize, zeros: i32): void {
    const count = i64(digitsEnd - this.digits);
    const whole = i32(count + i64(zeros) - i64(this.places));
    this.text.reserve(2 * usize(max(whole, 1)) + usize(this.places));
    let cursor = this.text.cursor;
    let source = this.digits;
    if (whole <= 0) store<u8>(cursor++, ZERO);
    for (let left = whole; left > 0; left--) {
      store<u8>(cursor++, source < digitsEnd ? byteAt(source++) : ZERO);
      if (this.grouped && left > 1 && left % 3 == 1) store<u8>(cursor++, COMMA);
    }
    if (this.places) {
      store<u8>(cursor++, DOT);
      fillOver(cursor, u8(ZERO), usize(this.places));
      const target = cursor + usize(max(-whole, 0));
      copyOver(target, source, digitsEnd - source);
      // The copy runs over into the zeros that follow it.
      fillOver(target + (digitsEnd - source), u8(ZERO), 32);
      cursor += usize(this.places);
    }
    this.text.cursor = cursor;
  }
}

/**
 * For doubles, or else for integers or decimals in units of ten to the `-scale`. With `asPrintf`, doubles
 * are written as by Java's Formatter, and otherwise as by its DecimalFormat. Null for negative places.
 */
export function formatFixed(
  numbers: Column,
  areDoubles: bool,
  scale: i32,
  places: Column,
  grouped: bool,
  asPrintf: bool,
): Column {
  const writer = FixedWriter.create(numbers.length, grouped);
  const mostPlaces = asPrintf || numbers.width == 16 ? i32.MAX_VALUE : MAX_PLACES;
  for (let row = 0; row < numbers.length; row++) {
    writer.places = min(places.get<i32>(row), mostPlaces);
    if (writer.places < 0 || !places.isValid(row) || !numbers.isValid(row)) {
      writer.text.column.setNull(row);
    } else if (areDoubles) {
      writer.writeDouble(numbers.get<f64>(row), asPrintf);
    } else if (numbers.width == 16) {
      writer.writeDecimal(numbers.address(row), scale);
    } else {
      if (numbers.integer(row) < 0) writer.text.writeByte(MINUS);
      writer.writeUnits(u64(abs(numbers.integer(row))), scale, Rounding.HalfEven);
    }
    writer.text.endRow(row);
  }
  return writer.text.column;
}
