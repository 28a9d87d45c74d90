export * from './decide';
export * from './encode';
export { buildRun, hashKeys } from './run';
export * from './set';
export { sortWithinLists } from './sort';
