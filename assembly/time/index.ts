export { formatDates, formatTimestamps } from './format';
export * from './parse';
export * from './zones';
export * from './arithmetic';
export { clockFields, dateFields } from './fields';
export * from './groups';
export * from './pattern-format';
export * from './pattern-parse';
export * from './sequences';
