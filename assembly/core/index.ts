export { allocate, arenaCursor, useBlock } from './arena';
export { fillOver, findByte } from './bytes';
