import { required } from '../common/options.js';
import { defineStep } from '../common/step.js';
import { applyColumnDetails, applyFilter, transforms } from './transforms.js';

export const applyTransforms = defineStep({
  types: ['ApplyTransforms'],
  summary:
    'Aliases, then expressions, then the filter. A changed column keeps its place, and new ones follow in order. An alias claimed twice, or two columns that land on one output, is an error.',
  options: { transforms: required(transforms, 'Aliases, expressions and a filter.') },
  example: {
    input: {
      schema: 'fname string, age int',
      rows: [
        ['ada', 36],
        ['bo', 9],
      ],
    },
    options: {
      transforms: {
        columnDetails: [
          { outputField: 'name', inputAliases: ['fname'] },
          { outputField: 'loud', expression: 'upper(name)' },
        ],
        filter: 'age > 17',
      },
    },
  },
  plan: (input, options, context) =>
    applyFilter(applyColumnDetails(input, options.transforms, context), options.transforms, context),
});
