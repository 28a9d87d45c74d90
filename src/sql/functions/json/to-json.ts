import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { expand } from '../../../columns/select.js';
import {
  arrayOf,
  type ArrayType,
  containsType,
  type DataType,
  isNested,
  STRING,
  typeName,
} from '../../../types/data-type.js';
import { unsupported } from '../../../types/errors.js';
import { mismatch } from '../../signatures/coercion.js';
import type { Expression, Settings } from '../../expressions/expression.js';
import type { SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { formattingProgram } from '../../time/with-pattern.js';
import { JsonOptions, patternsWithin } from './options.js';
import { writeJson, type Writing } from './write.js';

const hasSortedMap = (type: DataType, { sortsKeys }: Writing): boolean =>
  sortsKeys && containsType(type, ({ kind }) => kind === 'map');

const toJson = operation<Writing & { readonly pretty: boolean }>('to_json', {
  scripted: ({ args, options }) => hasSortedMap(args[0].type, options),
  run([column], { args, options }) {
    const text = writeJson(column, args[0].type, options);
    return options.pretty ? kernels.indentJson(text) : text;
  },
});

const eachToJson = operation<Writing>('to_json of elements', {
  run([column], { args, options }): Column {
    const lists = expand(column);
    const elements = expand(lists.children[0]);
    const text = writeJson(elements, (args[0].type as ArrayType).element, options);
    return { ...lists, children: [{ ...text, validity: elements.validity }] };
  },
});

function writingOf(type: DataType, options: JsonOptions, settings: Settings): Writing {
  if (!isNested(type)) throw mismatch(`to_json takes a struct, an array or a map, not ${typeName(type)}.`);
  const isUnspellable = ({ kind }: DataType): boolean => kind === 'binary' || kind === 'map';
  if (containsType(type, (part) => part.kind === 'map' && containsType(part.key, isUnspellable)))
    throw unsupported('to_json of a map with binary keys', 'Turn the keys into strings with transform_keys.');
  const formats = options.timeFormats(settings);
  for (const [pattern, timeType] of patternsWithin(type, formats))
    formattingProgram(pattern, timeType, formats.timeZone);
  return {
    formats,
    keepsNullFields: !options.flag('ignoreNullFields', true),
    sortsKeys: options.flag('sortKeys'),
    exact: false,
  };
}

/** `transform(array, element -> to_json(element))`. */
export function elementsToJson(array: Expression, settings: Settings): Expression {
  return eachToJson(arrayOf(STRING), [array], writingOf(array.type, new JsonOptions(undefined, 'to_json'), settings));
}

export const TO_JSON: SqlFunction = {
  names: ['to_json'],
  arity: [1, 2],
  label: ([value]) => `to_json(${value})`,
  differences:
    'Maps with binary keys, the option writeNonAsciiCharacterAsCodePoint, and locales other than en-US are refused.',
  bind([value, map], binding) {
    const options = new JsonOptions(map, binding.name);
    return toJson(STRING, [value], { ...writingOf(value.type, options, binding), pretty: options.flag('pretty') });
  },
};
