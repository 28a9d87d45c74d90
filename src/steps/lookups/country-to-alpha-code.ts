import type { CodeFinder } from '../../lookups/countries/find.js';
import type { Lookup } from '../../plan/logical/plan.js';
import { STRING } from '../../types/data-type.js';
import { requireColumn } from '../../types/names.js';
import { defaulted, oneOf, optional, required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';
import { withLookup } from './lookup.js';

export const countryToAlphaCode = defineStep({
  types: ['CountryToAlphaCode'],
  summary:
    "A country's ISO 3166 code, from its ISO name, a common name, its name in another language, or any of its codes. Case, accents and outer space do not count, and English wins a clash. An unknown value is null, and is reported.",
  options: {
    colName: required(text, 'The names.'),
    outputColName: optional(text, 'The column for the codes. Without it, they replace the names.'),
    format: defaulted(oneOf('alpha2', 'alpha3', 'numeric'), 'alpha2', 'Such as `AT`, `AUT` or `040`.'),
  },
  example: {
    input: { schema: 'country string', rows: [['Viet Nam'], ['österreich'], ['USA'], ['Atlantis']] },
    options: { colName: 'country', outputColName: 'code' },
  },
  plan(input, { colName, outputColName = requireColumn(input.schema, colName).name, format }, context) {
    let finder: CodeFinder | undefined;
    const find: Lookup['find'] = async ({ columns: [names] }, warn) => {
      finder ??= await (await import('../../lookups/countries/find.js')).codeFinder(format);
      return finder(names, warn);
    };
    const alone: Lookup['alone'] = ([name], found) => ({
      type: 'CountryToAlphaCode',
      colName: name,
      outputColName: found,
      format,
    });
    return withLookup(input, { from: [colName], type: STRING, name: outputColName, find, alone }, context);
  },
});
