// Statistics from running central moments. The operations are Spark's, in its order, so the last digits agree.
import { Operands } from './accumulate';
import { Statistic } from './kinds';

function setStatistic(operands: Operands, frame: i32, value: f64, isDefined: bool): void {
  operands.result.set<f64>(frame, value);
  if (!isDefined) operands.result.setNull(frame);
}

@unmanaged
export class Moments {
  n: f64;
  mean: f64;
  m2: f64;
  m3: f64;
  m4: f64;

  add(operands: Operands, row: i32): void {
    this.n += 1;
    const delta = operands.x.get<f64>(row) - this.mean;
    const share = delta / this.n;
    this.mean += share;
    this.m2 += delta * (delta - share);
    if (operands.variant < Statistic.Skewness) return;
    const delta2 = delta * delta;
    const share2 = share * share;
    this.m3 = this.m3 - 3 * share * this.m2 + delta * (delta2 - share2);
    this.m4 = this.m4 - 4 * share * this.m3 - 6 * share2 * this.m2 + delta * (delta * delta2 - share * share2);
  }

  append(_: Operands, later: Moments): void {
    const a = this.n;
    const b = later.n;
    if (b == 0) return;
    const delta = later.mean - this.mean;
    const share = delta / (a + b);
    const cross = a == 0 ? 0.0 : delta * share * a * b;
    this.m4 +=
      later.m4 +
      cross * share * share * (a * a - a * b + b * b) +
      6 * share * share * (a * a * later.m2 + b * b * this.m2) +
      4 * share * (a * later.m3 - b * this.m3);
    this.m3 += later.m3 + cross * share * (a - b) + 3 * share * (a * later.m2 - b * this.m2);
    this.m2 += later.m2 + cross;
    this.mean += share * b;
    this.n = a + b;
  }

  emit(operands: Operands, frame: i32): void {
    const statistic = operands.variant;
    const m2 = this.m2;
    if (statistic == Statistic.Skewness)
      return setStatistic(operands, frame, (sqrt(this.n) * this.m3) / sqrt(m2 * m2 * m2), m2 != 0);
    if (statistic == Statistic.Kurtosis)
      return setStatistic(operands, frame, (this.n * this.m4) / (m2 * m2) - 3, m2 != 0);
    const isSample = statistic == Statistic.SampleVariance || statistic == Statistic.SampleDeviation;
    const freedom = this.n - f64(isSample);
    setStatistic(
      operands,
      frame,
      statistic >= Statistic.PopulationDeviation ? sqrt(m2 / freedom) : m2 / freedom,
      freedom > 0,
    );
  }
}

@unmanaged
export class CoMoments {
  n: f64;
  xMean: f64;
  yMean: f64;
  xy: f64;
  xx: f64;
  yy: f64;

  add(operands: Operands, row: i32): void {
    const x = operands.x.get<f64>(row);
    const y = operands.y.get<f64>(row);
    const dx = x - this.xMean;
    const dy = y - this.yMean;
    this.n += 1;
    this.xMean += dx / this.n;
    this.yMean += dy / this.n;
    this.xy += dx * (y - this.yMean);
    this.xx += dx * (x - this.xMean);
    this.yy += dy * (y - this.yMean);
  }

  append(_: Operands, later: CoMoments): void {
    if (later.n == 0) return;
    const dx = later.xMean - this.xMean;
    const dy = later.yMean - this.yMean;
    const share = later.n / (this.n + later.n);
    const weight = this.n * share;
    this.xy += later.xy + weight * dx * dy;
    this.xx += later.xx + weight * dx * dx;
    this.yy += later.yy + weight * dy * dy;
    this.xMean += dx * share;
    this.yMean += dy * share;
    this.n += later.n;
  }

  emit(operands: Operands, frame: i32): void {
    const freedom = this.n - f64(operands.variant != Statistic.PopulationCovariance);
    const divisor = operands.variant == Statistic.Correlation ? sqrt(this.xx * this.yy) : freedom;
    setStatistic(operands, frame, this.xy / divisor, freedom > 0 && divisor != 0);
  }
}
