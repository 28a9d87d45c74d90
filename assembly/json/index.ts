export { indentJson } from './pretty';
export { formatJsonTimestamps } from './timestamps';
export { jsonPart, linkJsonPart, writeJson } from './write';
