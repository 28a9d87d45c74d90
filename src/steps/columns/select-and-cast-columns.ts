import { project } from '../../plan/logical/build.js';
import { findNamed } from '../../types/names.js';
import { conformed } from '../common/columns.js';
import { defaulted, flag, required, schema } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const selectAndCastColumns = defineStep({
  types: ['SelectAndCastColumns'],
  summary:
    "A schema's columns, each by `try_cast`, even in ANSI mode. Values that become null are reported, and a missing column is null.",
  options: {
    schema: required(schema, 'The columns and types to give.'),
    caseInsensitiveMatching: defaulted(
      flag,
      false,
      'Finds columns in any letter case. Otherwise names must match exactly.',
    ),
  },
  example: {
    input: {
      schema: 'count string, id int, note string',
      rows: [
        ['3', 1, 'new'],
        ['4.5', 2, 'old'],
      ],
    },
    options: { schema: 'id STRING, count INT, day DATE' },
  },
  plan(input, options, context) {
    const spellings = new Set(input.schema.map(({ name }) => name));
    const outputs = options.schema.map((field) => {
      const column =
        options.caseInsensitiveMatching || spellings.has(field.name) ? findNamed(input.schema, field.name) : undefined;
      return conformed(column, field, context, { mode: 'try' });
    });
    return project(input, outputs, context.place);
  },
});
