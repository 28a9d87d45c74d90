export * from './bits';
export * from './counting';
export * from './magnitude';
export * from './real-functions';
export { roundDecimals, roundDoubles, roundIntegers, roundToBigints } from './rounding';
