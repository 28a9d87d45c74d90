import { required, table } from '../common/options.js';
import { defineStep } from '../common/step.js';
import { mappingOptions, mapToFields } from './map-to-destination-schema.js';

export const mapToDestinationDataFrame = defineStep({
  types: ['MapToDestinationDataFrame'],
  summary: "MapToDestinationSchema, to another table's schema.",
  options: {
    destinationDataFrame: required(table, 'The table whose columns and types to give. Its rows are not read.'),
    ...mappingOptions,
  },
  example: {
    input: { schema: 'NAME string, id string', rows: [['Bo', '2']] },
    tables: { people: { schema: 'id int, name string, age int', rows: [[1, 'Ada', 36]] } },
    options: { destinationDataFrame: 'people' },
  },
  plan: (input, options, context) => mapToFields(input, options.destinationDataFrame.schema, options, context),
});
