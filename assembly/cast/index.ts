export * from './convert-numbers';
export * from './format-numbers';
export * from './parse-numbers';
