export * from './flags';
export * from './gather';
export * from './rows';
