export { allocate, arenaCursor, useBlock } from './arena';
export { copyOver, fillOver, findByte } from './bytes';
