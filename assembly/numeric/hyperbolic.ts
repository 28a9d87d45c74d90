// Each range has the formula that loses the fewest digits there, with the bounds that Java uses.
import { exp, expm1, log } from './exponential';

const LN2: f64 = 6.93147180559945286227e-1;
/** Below the first, x² is lost beside 1; above the second, 1 is lost beside x². */
const TINY: f64 = 3.725290298461914e-9;
const HUGE: f64 = 268435456;
/** From here on, exp(-x) is lost beside exp(x). */
const ONE_SIDED: f64 = 22;

/** exp(x) / 2, which is finite a little longer than exp(x). */
function halfExp(x: f64): f64 {
  if (x < 709.7822265625) return 0.5 * exp(x);
  const root = exp(0.5 * x);
  return 0.5 * root * root;
}

export function sinh(x: f64): f64 {
  const size = abs(x);
  if (size < TINY) return x;
  if (size >= ONE_SIDED) return copysign(halfExp(size), x);
  const t = expm1(size);
  return copysign(0.5, x) * (size < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1));
}

export function cosh(x: f64): f64 {
  const size = abs(x);
  if (size >= ONE_SIDED) return halfExp(size);
  if (size >= LN2 / 2) return 0.5 * exp(size) + 0.5 / exp(size);
  const t = expm1(size);
  return 1 + (t * t) / (2 * (1 + t));
}

export function tanh(x: f64): f64 {
  const size = abs(x);
  if (size >= ONE_SIDED) return copysign(1.0, x);
  const t = expm1(size >= 1 ? 2 * size : -2 * size);
  return copysign(size >= 1 ? 1 - 2 / (t + 2) : -t / (t + 2), x);
}

export function asinh(x: f64): f64 {
  const size = abs(x);
  if (size < TINY) return x;
  if (size > HUGE) return copysign(log(size) + LN2, x);
  const root = sqrt(x * x + 1);
  return copysign(size > 2 ? log(2 * size + 1 / (root + size)) : NativeMath.log1p(size + (x * x) / (1 + root)), x);
}

export function acosh(x: f64): f64 {
  if (x < 1) return NaN;
  if (x >= HUGE) return log(x) + LN2;
  if (x > 2) return log(2 * x - 1 / (x + sqrt(x * x - 1)));
  const t = x - 1;
  return NativeMath.log1p(t + sqrt(2 * t + t * t));
}

export function atanh(x: f64): f64 {
  return 0.5 * (NativeMath.log1p(x) - NativeMath.log1p(-x));
}
