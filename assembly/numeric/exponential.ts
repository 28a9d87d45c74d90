// Exponentials and logarithms by the methods that Java's StrictMath prescribes. Their last digit is not
// always the nearest, so the order of every operation matters.

const LN2_HIGH: f64 = 6.9314718036912381649e-1;
const LN2_LOW: f64 = 1.90821492927058770002e-10;
const TWO_TO_THE_54: f64 = 1.8014398509481984e16;
const GREATEST_EXPONENT: f64 = 7.09782712893383973096e2;
const FRACTION_BITS: u64 = 0x000f_ffff_ffff_ffff;

/** @inline */
export function upperWord(value: f64): i32 {
  return i32(reinterpret<u64>(value) >> 32);
}

/** The power of two of a positive, finite value. */
export function exponentOf(value: f64): i32 {
  const biased = upperWord(value) >> 20;
  return biased ? biased - 1023 : (upperWord(value * TWO_TO_THE_54) >> 20) - 1023 - 54;
}

/** A positive, finite value, scaled into [1, 2). */
export function significandOf(value: f64): f64 {
  const normal = value < f64.MIN_NORMAL_VALUE ? value * TWO_TO_THE_54 : value;
  return reinterpret<f64>((reinterpret<u64>(normal) & FRACTION_BITS) | reinterpret<u64>(1.0));
}

/** For a small r, the c for which exp(r) = 1 + r + r c / (2 - c). */
export function exponentialTerm(r: f64): f64 {
  const t = r * r;
  const tail = 6.61375632143793436117e-5 + t * (-1.6533902205465251539e-6 + t * 4.13813679705723846039e-8);
  return r - t * (1.66666666666666019037e-1 + t * (-2.77777777770155933842e-3 + t * tail));
}

/** How many times log(2) to take off x, to bring it near zero. */
function twosIn(x: f64): f64 {
  const size = upperWord(abs(x));
  if (size <= 0x3fd62e42) return 0;
  return size < 0x3ff0a2b2 ? copysign(1.0, x) : trunc(1.442695040888963387 * x + copysign(0.5, x));
}

export function exp(x: f64): f64 {
  if (!(x <= GREATEST_EXPONENT)) return x * Infinity;
  if (x < -7.4513321910194110842e2) return 0;
  if (upperWord(abs(x)) < 0x3e300000) return 1 + x;
  const twos = twosIn(x);
  if (twos == 0) {
    const term = exponentialTerm(x);
    return 1 - ((x * term) / (term - 2) - x);
  }
  const high = x - twos * LN2_HIGH;
  const low = twos * LN2_LOW;
  const term = exponentialTerm(high - low);
  return NativeMath.scalbn(1 - (low - ((high - low) * term) / (2 - term) - high), i32(twos));
}

/** For a small r, what exp(r) - 1 falls short of r + r² / 2, over r. */
function shortfall(r: f64): f64 {
  const h = r * (0.5 * r);
  const tail = -7.93650757867487942473e-5 + h * (4.00821782732936239552e-6 + h * -2.01099218183624371326e-7);
  const series = 1 + h * (-3.33333333333331316428e-2 + h * (1.58730158725481460165e-3 + h * tail));
  const t = 3 - series * (0.5 * r);
  return h * ((series - t) / (6 - r * t));
}

export function expm1(x: f64): f64 {
  if (!(x <= GREATEST_EXPONENT)) return x * Infinity;
  if (x < -40) return -1;
  if (upperWord(abs(x)) < 0x3c900000) return x;
  const twos = twosIn(x);
  if (twos == 0) return x - (x * shortfall(x) - x * (0.5 * x));
  const high = x - twos * LN2_HIGH;
  const r = high - twos * LN2_LOW;
  const lost = high - r - twos * LN2_LOW;
  const excess = r * (shortfall(r) - lost) - lost - r * (0.5 * r);
  if (twos == -1) return 0.5 * (r - excess) - 0.5;
  if (twos == 1) return r < -0.25 ? -2 * (excess - (r + 0.5)) : 1 + 2 * (r - excess);
  if (twos < 0 || twos > 56) return NativeMath.scalbn(1 - (excess - r), i32(twos)) - 1;
  const scaledOne = NativeMath.scalbn(1, -i32(twos));
  return NativeMath.scalbn(twos < 20 ? 1 - scaledOne - (excess - r) : r - (excess + scaledOne) + 1, i32(twos));
}

/** log((1 + s) / (1 - s)) / s - 2, given the square of s. */
function logarithmTerm(z: f64): f64 {
  const w = z * z;
  const even = w * (3.999999999940941908e-1 + w * (2.222219843214978396e-1 + w * 1.531383769920937332e-1));
  const tail = 1.818357216161805012e-1 + w * 1.479819860511658591e-1;
  return z * (6.66666666666673513e-1 + w * (2.857142874366239149e-1 + w * tail)) + even;
}

export function log(x: f64): f64 {
  if (!(x > 0 && x < Infinity)) return x == 0 ? -Infinity : x < 0 ? NaN : x;
  const significand = significandOf(x);
  const leading = upperWord(significand) & 0xfffff;
  const isPastRootTwo = leading >= 0x6a09c;
  const twos = f64(exponentOf(x) + i32(isPastRootTwo));
  const f = (isPastRootTwo ? significand / 2 : significand) - 1;
  if (((leading + 2) & 0xfffff) < 3) return twos * LN2_HIGH - (f * f * (0.5 - (1.0 / 3) * f) - twos * LN2_LOW - f);
  const s = f / (2 + f);
  const term = logarithmTerm(s * s);
  if (leading < 0x6147a || leading > 0x6b851) return twos * LN2_HIGH - (s * (f - term) - twos * LN2_LOW - f);
  const halfSquare = 0.5 * f * f;
  return twos * LN2_HIGH - (halfSquare - (s * (halfSquare + term) + twos * LN2_LOW) - f);
}

export function log10(x: f64): f64 {
  if (!(x > 0 && x < Infinity)) return log(x);
  const twos = f64(exponentOf(x) + i32(x < 1));
  const rest = x < 1 ? significandOf(x) / 2 : significandOf(x);
  return twos * 3.69423907715893078616e-13 + 4.34294481903251816668e-1 * log(rest) + twos * 3.01029995663611771306e-1;
}
