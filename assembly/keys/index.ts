export * from './decide';
export { encodeKeys } from './encode';
export * from './heads';
export * from './sieve';
export { buildRun } from './run';
export * from './set';
export { sortWithinLists } from './sort';
export * from './successors';
