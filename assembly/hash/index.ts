export * from './md5';
