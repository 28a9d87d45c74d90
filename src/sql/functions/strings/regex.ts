// The functions that look for a regular expression, or cut text at it.
import { type Column, nullColumn, structColumn } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { elementOwners, gather, keepWhere } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { arrayOf, BOOLEAN, type DataType, INT, mapOf, STRING } from '../../../types/data-type.js';
import { literal } from '../../expressions/expression.js';
import { coerceAll, type ScalarFunction, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { compileRegex, type Regex, searchWith } from '../../regex/run.js';
import { elementsOf, withElements } from '../collections/lists.js';
import { checkedMaps } from '../collections/maps.js';
import { REGEX_DIFFERENCES, regexOperation } from './regex-operation.js';
import { REGEXP_REPLACE } from './regex-replace.js';
import { perDistinct, wellFormed, withJointNulls } from './rows.js';

interface RegexDefinition {
  readonly names: readonly string[];
  readonly returns: DataType;
  /** The default of a third argument, for the functions that take one. */
  readonly third?: number;
  readonly keepsGroups?: boolean;
  readonly run: (regex: Regex, args: readonly Column[]) => Column;
}

function regexFunction({ names, returns, third, keepsGroups = false, run }: RegexDefinition): ScalarFunction {
  const build = regexOperation(names[0], keepsGroups, run);
  const omitted = (count: number): number[] => (count === 2 && third !== undefined ? [third] : []);
  return {
    names,
    arity: [2, third === undefined ? 2 : 3],
    label: (args, name) =>
      `${returns === BOOLEAN ? name.toUpperCase() : name}(${[...args, ...omitted(args.length)].join(', ')})`,
    differences: REGEX_DIFFERENCES,
    bind(given, binding) {
      const args = [...given, ...omitted(given.length).map((value) => literal(value, INT))];
      return build(returns, coerceAll(args, [STRING, STRING, INT], binding));
    },
  };
}

function split(regex: Regex, [text, limits]: readonly Column[]): Column {
  // Spark cuts between whole characters for the empty pattern, but not for others that mean the same.
  if (regex.literal || regex.source === '')
    return kernels.splitText(text, constantOf(regex.literal ?? '', STRING, 1), limits);
  return searchWith(regex, text, (search) => kernels.regexSplit(search, text, limits));
}

function splitEach(text: Column, patterns: Column, limit: number): Column {
  return perDistinct(patterns, [text], (source, [rows]) =>
    split(compileRegex(source ?? '', false), [rows, constantOf(limit, INT, rows.length)]),
  );
}

const strToMap = operation('str_to_map', {
  throws: true,
  run(args, { type }) {
    const pairs = splitEach(wellFormed(withJointNulls(args)), args[1], -1);
    if (elementsOf(pairs).length === 0) return nullColumn(type, pairs.length);
    const sides = splitEach(elementsOf(pairs), gather(args[2], elementOwners(pairs)), 2);
    const fields = [0, 1].map((index) =>
      gather(elementsOf(sides), kernels.locateElements(sides, constantOf(index, INT, sides.length))),
    );
    return checkedMaps(withElements(pairs, structColumn(sides.length, fields)), type);
  },
});

const MAP_DELIMITERS = [',', ':'];

export const REGEX_FUNCTIONS: readonly SqlFunction[] = [
  regexFunction({
    names: ['rlike', 'regexp', 'regexp_like'],
    returns: BOOLEAN,
    run: (regex, [text]) =>
      regex.literal === undefined
        ? searchWith(regex, text, (search) => kernels.regexTest(search, text))
        : kernels.containsText(text, constantOf(regex.literal, STRING, 1)),
  }),
  REGEXP_REPLACE,
  regexFunction({
    names: ['regexp_extract'],
    returns: STRING,
    third: 1,
    keepsGroups: true,
    run: (regex, [text, groups]) =>
      searchWith(regex, text, (search) => kernels.regexExtract(search, text, groups, false), groups),
  }),
  regexFunction({
    names: ['regexp_extract_all'],
    returns: arrayOf(STRING),
    third: 1,
    keepsGroups: true,
    run: (regex, [text, groups]) =>
      searchWith(regex, text, (search) => kernels.regexExtractAll(search, text, groups), groups),
  }),
  regexFunction({
    names: ['regexp_substr'],
    returns: STRING,
    run(regex, [text]) {
      const zero = constantOf(0, INT, text.length);
      const matches = searchWith(regex, text, (search) => kernels.regexExtract(search, text, zero, false));
      return keepWhere(matches, kernels.compareIntegers(true, zero, kernels.rowSizes(matches)));
    },
  }),
  regexFunction({
    names: ['regexp_count'],
    returns: INT,
    run: (regex, [text]) => searchWith(regex, text, (search) => kernels.regexCount(search, text)),
  }),
  regexFunction({
    names: ['regexp_instr'],
    returns: INT,
    third: 0,
    run: (regex, [text]) => searchWith(regex, text, (search) => kernels.regexPosition(search, text)),
  }),
  regexFunction({ names: ['split'], returns: arrayOf(STRING), third: -1, run: split }),
  {
    names: ['str_to_map'],
    arity: [1, 3],
    label: (args) => `str_to_map(${[...args, ...MAP_DELIMITERS.slice(args.length - 1)].join(', ')})`,
    differences: REGEX_DIFFERENCES,
    bind(given, binding) {
      const omitted = MAP_DELIMITERS.slice(given.length - 1).map((delimiter) => literal(delimiter, STRING));
      return strToMap(mapOf(STRING, STRING), coerceAll([...given, ...omitted], [STRING], binding), undefined);
    },
  },
];
