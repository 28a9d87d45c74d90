export * from './build';
export * from './comparator-sort';
export * from './find';
export * from './scan';
export * from './sequence';
