export * from './uses';
