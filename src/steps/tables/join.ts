import { type Output, project } from '../../plan/logical/build.js';
import type { Attribute } from '../../plan/logical/plan.js';
import { join as joinPlans } from '../../plan/logical/rearrange.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { reference } from '../../sql/expressions/expression.js';
import { requireColumn } from '../../types/names.js';
import { keyPair } from '../common/columns.js';
import {
  defaulted,
  entriesOf,
  invalidOption,
  mapTo,
  oneOf,
  oneOrSomeTexts,
  optionType,
  required,
  table,
  text,
} from '../common/options.js';
import { defineStep } from '../common/step.js';

const nameMap = mapTo(text, 'a map of names');
const keyNames = optionType<string | readonly string[] | Readonly<Record<string, string>>, [string, string][]>(
  "a list of names, or a map from the input's names to the table's",
  (value, reading) => {
    const entries = entriesOf(value);
    if (entries) return entries.length ? nameMap.read(value, reading) : undefined;
    return oneOrSomeTexts.read(value, reading).map((name) => [name, name]);
  },
  { anyOf: [oneOrSomeTexts.json, nameMap.json] },
);

const lowerName = ({ name }: Attribute): string => name.toLowerCase();

export const join = defineStep({
  types: ['Join'],
  summary:
    "The input's columns, then the table's; a key named alike on both sides stands once. Null keys match nothing. Rows follow the input, their matches follow the table, and the table's unmatched rows come last.",
  options: {
    table: required(table, 'The other table.'),
    on: required(keyNames, 'The keys.'),
    how: defaulted(
      oneOf('inner', 'left', 'right', 'full', 'semi', 'anti'),
      'inner',
      "Which rows stay. `semi` and `anti` give just the input's rows that have a match, or have none.",
    ),
    suffix: defaulted(text, '_right', 'Added to a name that the input has too.'),
  },
  example: {
    input: {
      schema: 'id INT, country STRING',
      rows: [
        [1, 'NO'],
        [2, 'XX'],
      ],
    },
    tables: { countries: { schema: 'country STRING, name STRING', rows: [['NO', 'Norway']] } },
    options: { table: 'countries', on: ['country'], how: 'left' },
  },
  plan(input, { table: other, on, how, suffix }, context) {
    const { place } = context;
    if (!suffix) throw invalidOption('`suffix` must not be empty.');
    const pairs = on.map(([left, right]) => [
      requireColumn(input.schema, left),
      requireColumn(other.schema, right, 'The table has'),
    ]);
    const keys = pairs.map(([left, right]) => keyPair(left, right, context));
    if (how === 'semi' || how === 'anti')
      return {
        operator: 'semi-join',
        input,
        table: other,
        place,
        keys,
        alsoEqual: [],
        anti: how === 'anti',
        schema: input.schema,
      };

    const joined = joinPlans(input, other, keys, how, place);
    const [own, others] = [joined.schema.slice(0, input.schema.length), joined.schema.slice(input.schema.length)];
    const twins = new Map(
      pairs
        .filter(([left, right]) => lowerName(left) === lowerName(right))
        .map(([left, right]) => [own[input.schema.indexOf(left)], others[other.schema.indexOf(right)]]),
    );
    const withKey = (column: Attribute): Output => {
      const [{ name }, twin] = [column, twins.get(column)];
      if (!twin || how === 'inner' || how === 'left') return column;
      return how === 'right'
        ? { ...twin, name }
        : { name, expression: callFunction('coalesce', [column, twin].map(reference), context) };
    };
    const [taken, merged] = [new Set(own.map(lowerName)), new Set(twins.values())];
    const added = others
      .filter((column) => !merged.has(column))
      .map((column) => (taken.has(lowerName(column)) ? { ...column, name: column.name + suffix } : column));
    return project(joined, [...own.map(withKey), ...added], place);
  },
});
