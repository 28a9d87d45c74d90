export * from './crc32';
export * from './digests';
export * from './values';
