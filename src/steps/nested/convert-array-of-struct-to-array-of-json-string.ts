import { elementsToJson } from '../../sql/functions/json/to-json.js';
import { computable } from '../../sql/binder/resolve.js';
import { withColumns } from '../common/columns.js';
import { defineStep } from '../common/step.js';

export const convertArrayOfStructToArrayOfJsonString = defineStep({
  types: ['ConvertArrayOfStructToArrayOfJSONString'],
  summary: 'In every column that is an array of structs, each struct as JSON text.',
  options: {},
  example: {
    input: {
      schema: 'id int, items array<struct<sku:string,count:int>>',
      rows: [
        [
          1,
          [
            ['a', 2],
            ['b', 1],
          ],
        ],
      ],
    },
    options: {},
  },
  plan(input, _, context) {
    const arrays = input.schema.filter(({ type }) => type.kind === 'array' && type.element.kind === 'struct');
    return withColumns(
      input,
      arrays.map((column) => [column.name, elementsToJson(computable(column), context)]),
      context,
    );
  },
});
