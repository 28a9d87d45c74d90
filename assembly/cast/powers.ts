// The leading 128 bits of the powers of ten, rounded down. Parsing and printing doubles share them.
import { claimForever } from '../core/host';
import { Natural } from '../math/natural';

export const LEAST_POWER = -343;
export const GREATEST_POWER = 325;

let table: usize = 0;

function storeLeadingBits(exponent: i32, value: Natural): void {
  const entry = table + usize(exponent - LEAST_POWER) * 16;
  for (let word = 0; word < 4; word++) {
    store<u32>(entry + usize(word) * 4, u32(value.bitsFrom(value.bitLength - 128 + 32 * word)));
  }
}

function buildTable(): void {
  table = claimForever(usize(GREATEST_POWER - LEAST_POWER + 1) * 16);
  const value = Natural.create();
  value.set(1);
  for (let exponent = 0; exponent <= GREATEST_POWER; exponent++) {
    storeLeadingBits(exponent, value);
    value.multiplyAdd(10, 0);
  }
  // A power of two so large that the least power of ten leaves 128 bits of it.
  value.set(1);
  while (value.bitLength < 1300) value.multiplyAdd(1 << 16, 0);
  for (let exponent = -1; exponent >= LEAST_POWER; exponent--) {
    value.divideSmall(10);
    storeLeadingBits(exponent, value);
  }
}

/**
 * The address of the lower 64 bits; the upper ones follow.
 * @inline
 */
export function leadingBits(exponent: i32): usize {
  if (table == 0) buildTable();
  return table + usize(exponent - LEAST_POWER) * 16;
}

/**
 * floor(log2(10 ** exponent))
 * @inline
 */
export function binaryExponent(exponent: i32): i32 {
  return (exponent * 1741647) >> 19;
}
