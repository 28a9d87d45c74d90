export * from './arithmetic';
export * from './compare';
export * from './decimal-arithmetic';
