// Every function that a family's index exports becomes a method of `kernels` in TypeScript.
export * from './arrow';
export * from './cast';
export * from './core';
export * from './csv';
export * from './hash';
export * from './json';
export * from './keys';
export * from './lists';
export * from './math';
export * from './numeric';
export * from './parquet';
export * from './relational';
export * from './regex';
export * from './select';
export * from './text';
export * from './time';
