export { formatDates, formatTimestamps } from './format';
export * from './parse';
export * from './zones';
