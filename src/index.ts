export { transform, type TransformOptions } from './api/transform.js';
export type { Report, Warning } from './engine/report.js';
export type { Step } from './steps/index.js';
export { FlintheadError } from './types/errors.js';
export type { CheckpointRequest } from './config/checkpoint.js';
export { type ParseOptions, parsePipeline, type Pipeline } from './config/pipeline-file.js';
