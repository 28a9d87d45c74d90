// Java's StrictMath.pow, which carries log2(x) in two doubles. The order of every operation matters.
import { exponentialTerm, exponentOf, significandOf, upperWord } from './exponential';

/**
 * The leading 21 bits, whose products are exact.
 * @inline
 */
function head(value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value) & 0xffff_ffff_0000_0000);
}

/** 2 to the power of y (high + low), where `high` is a `head`. */
function powerOfTwo(y: f64, logHigh: f64, logLow: f64): f64 {
  const low = (y - head(y)) * logHigh + y * logLow;
  const product = head(y) * logHigh;
  const sum = low + product;
  if (sum > 1024 || (sum == 1024 && low + 8.008566259537294e-17 > sum - product)) return Infinity;
  if (sum < -1075 || (sum == -1075 && low <= sum - product)) return 0;
  const twos = upperWord(abs(sum)) > 0x3fe00000 ? trunc(sum + copysign(0.5, sum)) : 0;
  const high = product - twos;
  const leading = head(low + high);
  const u = leading * 6.93147182464599609375e-1;
  const v = (low - (leading - high)) * NativeMath.LN2 + leading * -1.90465429995776804525e-9;
  const z = u + v;
  const lost = v - (z - u);
  const term = exponentialTerm(z);
  return NativeMath.scalbn(1 - ((z * term) / (term - 2) - (lost + z * lost) - z), i32(twos));
}

/** For an exponent so large that only a base next to 1 gives a finite result other than zero. */
function hugePower(x: f64, y: f64): f64 {
  const t = x - 1;
  if (abs(t) > 1e-6) return t > 0 == y > 0 ? Infinity : 0;
  const u = 1.44269502162933349609 * t;
  const v = t * 1.92596299112661746887e-8 - t * t * (0.5 - t * (1.0 / 3 - t * 0.25)) * 1.442695040888963387;
  return powerOfTwo(y, head(u + v), v - (head(u + v) - u));
}

/** (3 / 2) (log((1 + s) / (1 - s)) / s - 2) - s², given the square of s. */
function powerTerm(z: f64): f64 {
  const tail = 2.72728123808534006489e-1 + z * (2.30660745775561754067e-1 + z * 2.06975017800338417784e-1);
  return (
    z * z * (5.99999999999994648725e-1 + z * (4.28571428578550184252e-1 + z * (3.33333329818377432918e-1 + z * tail)))
  );
}

/** Works out log2(x) in two parts, from the nearer of 1 and 1.5. Both arguments are finite, and x is positive. */
function finitePower(x: f64, y: f64): f64 {
  const leading = upperWord(significandOf(x)) & 0xfffff;
  const isPastRootThree = leading >= 0xbb67a;
  const isMiddle = leading > 0x3988e && !isPastRootThree;
  const twos = f64(exponentOf(x) + i32(isPastRootThree));
  const base = isPastRootThree ? significandOf(x) / 2 : significandOf(x);
  const center = isMiddle ? 1.5 : 1.0;

  const inverse = 1 / (base + center);
  const s = (base - center) * inverse;
  const sHigh = head(s);
  const sumWord = ((upperWord(base) >> 1) | 0x20000000) + 0x80000 + (i32(isMiddle) << 18);
  const sumHigh = reinterpret<f64>(u64(sumWord) << 32);
  const sLow = inverse * (base - center - sHigh * sumHigh - sHigh * (base - (sumHigh - center)));

  const term = powerTerm(s * s) + sLow * (sHigh + s);
  const seriesHigh = head(3 + sHigh * sHigh + term);
  const u = sHigh * seriesHigh;
  const v = sLow * seriesHigh + (term - (seriesHigh - 3 - sHigh * sHigh)) * s;
  const productHigh = head(u + v);

  // The constants are the parts of 2 / (3 log(2)) and of log2(1.5).
  const high = 9.61796700954437255859e-1 * productHigh;
  const scaledLow = -7.02846165095275826516e-9 * productHigh + (v - (productHigh - u)) * 9.61796693925975554329e-1;
  const low = scaledLow + (isMiddle ? 1.35003920212974897128e-8 : 0);
  const centerLog = isMiddle ? 5.84962487220764160156e-1 : 0;
  const logHigh = head(high + low + centerLog + twos);
  return powerOfTwo(y, logHigh, low - (logHigh - twos - centerLog - high));
}

export function pow(x: f64, y: f64): f64 {
  if (y == 0) return 1;
  if (y == 2) return x * x;
  if (abs(y) == 1) return y > 0 ? x : 1 / x;
  if (isNaN(x) || isNaN(y)) return NaN;
  const size = abs(x);
  if (!isFinite(y)) return size == 1 ? NaN : size > 1 == y > 0 ? Infinity : 0;
  const isWhole = trunc(y) == y;
  const sign = isWhole && trunc(y / 2) != y / 2 ? copysign(1.0, x) : 1;
  if (size == 0 || size == Infinity) return sign * (y < 0 ? 1 / size : size);
  if (x < 0 && !isWhole) return NaN;
  if (y == 0.5) return sqrt(x);
  return sign * (upperWord(abs(y)) > 0x41e00000 ? hugePower(size, y) : finitePower(size, y));
}
