export * from './bitmaps';
export * from './offsets';
export * from './views';
export * from './widen';
