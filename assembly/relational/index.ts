export * from './accumulators';
export * from './explode';
export * from './frames';
export * from './groups';
export * from './join';
export * from './ordered';
export * from './ranks';
export * from './sort';
export { leastInFrames } from './totals';
