export { compressLz4, compressSnappy } from './compress';
export { encodeDictionary } from './dictionary';
export { enterLists, markPresent, packLevels } from './levels';
export { bigEndianDecimals, prefixLengths, storedIntegers } from './plain';
export { extremeRows } from './statistics';
