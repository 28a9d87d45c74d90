export * from './concat';
export * from './letter-case';
export * from './like';
export * from './measure';
export * from './replace';
