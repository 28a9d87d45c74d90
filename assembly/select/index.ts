export * from './codes';
export * from './flags';
export * from './gather';
export * from './patch';
export * from './rows';
