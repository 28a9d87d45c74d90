import { arrayOf, type DataType, mapOf, sameType, structOf, typeName } from '../../types/data-type.js';
import { parseType } from '../../types/ddl.js';
import { castEach } from '../common/columns.js';
import { dataType, defaulted, flag, invalidOption, mapTo, required } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const castFromToDataTypes = defineStep({
  types: ['CastFromToDataTypes'],
  summary: 'Casts every column of one type to another. Each is cast once, by the type that it came with.',
  options: {
    dataTypeMapper: required(mapTo(dataType, 'a map from types to types'), 'The new type for each old one.'),
    castRecursively: defaulted(flag, false, 'Casts struct fields, array elements and map values too.'),
  },
  example: {
    input: { schema: 'id int, price double, count int', rows: [[1, 4.5, 3]] },
    options: { dataTypeMapper: { int: 'string' } },
  },
  plan(input, { dataTypeMapper, castRecursively }, context) {
    const targets = new Map(dataTypeMapper.map(([from, to]) => [typeName(parseType(from)), to]));
    if (targets.size < dataTypeMapper.length) throw invalidOption('Two keys of `dataTypeMapper` name one type.');
    function changed(type: DataType): DataType {
      const target = targets.get(typeName(type));
      if (target || !castRecursively) return target ?? type;
      if (type.kind === 'array') return arrayOf(changed(type.element));
      if (type.kind === 'map') return mapOf(type.key, changed(type.value));
      return type.kind === 'struct'
        ? structOf(type.fields.map((field) => ({ name: field.name, type: changed(field.type) })))
        : type;
    }
    return castEach(input, ({ type }) => (sameType(changed(type), type) ? undefined : changed(type)), context);
  },
});
