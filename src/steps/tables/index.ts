import { dataChangeCapture } from './data-change-capture.js';
import { join } from './join.js';
import { mergeDataFrames } from './merge-data-frames.js';
import { mergeIntoTarget } from './merge-into-target.js';
import { concatDfs, unionByName } from './union.js';

export const TABLE_STEPS = [mergeDataFrames, unionByName, concatDfs, dataChangeCapture, mergeIntoTarget, join] as const;
