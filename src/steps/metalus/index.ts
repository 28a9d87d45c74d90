import { applyFilter } from './apply-filter.js';
import { applyTransforms } from './apply-transforms.js';
import { mapToDestinationDataFrame } from './map-to-destination-data-frame.js';
import { mapToDestinationSchema } from './map-to-destination-schema.js';
import { mergeDataFrames } from './merge-data-frames.js';
import { standardizeColumnNames } from './standardize-column-names.js';

export const METALUS_STEPS = [
  applyTransforms,
  mapToDestinationSchema,
  mapToDestinationDataFrame,
  mergeDataFrames,
  applyFilter,
  standardizeColumnNames,
] as const;
