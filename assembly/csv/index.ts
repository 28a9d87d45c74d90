export { firstBeyondDouble } from './exact';
export { csvFields, pointsForCommas } from './fields';
export { profileCsvValues } from './profile';
export { countCsvLines, csvRecordKinds, lastCsvBoundary, splitCsv } from './split';
export { formatInstants, joinCsv } from './write';
