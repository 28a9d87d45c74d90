// Plain TypeScript, which both the kernels and their callers import.

export const enum Statistic {
  PopulationVariance,
  SampleVariance,
  PopulationDeviation,
  SampleDeviation,
  Skewness,
  Kurtosis,
  PopulationCovariance,
  SampleCovariance,
  Correlation,
}

export const enum BitAggregate {
  And,
  Or,
  Xor,
}

export const enum Ranking {
  RowNumber,
  Rank,
  DenseRank,
  Tile,
  PercentRank,
  CumulativeShare,
}

export const enum Accumulator {
  IntegerSum,
  DoubleSum,
  DecimalSum,
  Bits,
  Moments,
  CoMoments,
}
