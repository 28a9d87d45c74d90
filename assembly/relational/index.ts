export * from './explode';
