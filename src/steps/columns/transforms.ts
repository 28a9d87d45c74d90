// metalus's Transformations object: aliases, expressions and a filter.
import { filter, project } from '../../plan/logical/build.js';
import type { Attribute, Plan } from '../../plan/logical/plan.js';
import { compile } from '../../sql/binder/resolve.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import { forColumn, withColumns } from '../common/columns.js';
import { defaulted, flag, group, listOf, optional, required, text, texts } from '../common/options.js';
import type { StepContext } from '../common/step.js';

const columnDetails = group(
  {
    outputField: required(text, 'The column to give.'),
    inputAliases: defaulted(texts, [], 'Other names under which the input may hold it.'),
    expression: {
      ...optional(text, 'Spark SQL for its values. It sees the renamed input, not the results of other expressions.'),
      aliases: ['transform'],
    },
  },
  'an object with an outputField',
);

export const transforms = group(
  {
    columnDetails: defaulted(
      listOf(columnDetails, 'a list of column details'),
      [],
      'The columns that need more than passing on.',
    ),
    filter: optional(text, 'A Spark SQL condition on the result.'),
    standardizeColumnNames: defaulted(
      flag,
      false,
      'Standardises the names of the input, aliases, outputs and destination before all else.',
    ),
  },
  'a transforms object',
);

export type Transforms = ReturnType<typeof transforms.read>;
type Details = Transforms['columnDetails'];

/** Each character that is no letter, digit or `_` becomes `_`, and runs of `_` become one. */
export function standardName(name: string): string {
  return name.replace(/[^\p{L}\p{N}]+/gu, '_');
}

/** Later twins get `_2`, `_3` and so on. */
export function withoutCollisions(names: readonly string[]): string[] {
  const taken = new Set(names.map((name) => name.toLowerCase()));
  const counts = new Map<string, number>();
  return names.map((name) => {
    const key = name.toLowerCase();
    let count = (counts.get(key) ?? 0) + 1;
    while (count > 1 && taken.has(`${key}_${count}`)) count++;
    counts.set(key, count);
    return count === 1 ? name : `${name}_${count}`;
  });
}

export function standardized<T extends { readonly name: string }>(columns: readonly T[]): T[] {
  const names = withoutCollisions(columns.map(({ name }) => standardName(name)));
  return columns.map((column, index) => ({ ...column, name: names[index] }));
}

function refuseRepeatedClaims(details: Details): void {
  const claims = new Map<string, string>();
  for (const { outputField, inputAliases } of details) {
    for (const alias of inputAliases) {
      const earlier = claims.get(alias.toLowerCase()) ?? outputField;
      if (earlier !== outputField)
        throw new FlintheadError(
          'INVALID_OPTION',
          `The alias ${quoteName(alias)} is claimed by both ${quoteName(earlier)} and ${quoteName(outputField)}.`,
        );
      claims.set(alias.toLowerCase(), outputField);
    }
  }
}

function applyAliases(input: Plan, details: Details, place: string): Plan {
  refuseRepeatedClaims(details);
  const renamed = new Map<Attribute | undefined, string>(
    details.flatMap(({ outputField, inputAliases }) =>
      inputAliases.map((alias) => [findNamed(input.schema, alias), outputField] as const),
    ),
  );
  for (const { outputField, inputAliases } of details) {
    const candidates = new Set([outputField, ...inputAliases].map((name) => findNamed(input.schema, name)));
    const landing = [...candidates].flatMap((column) =>
      column && (renamed.get(column) ?? outputField) === outputField ? [column] : [],
    );
    if (landing.length > 1) {
      throw new FlintheadError(
        'COLUMN_ALREADY_EXISTS',
        `${landing.map(({ name }) => quoteName(name)).join(' and ')} would both become ${quoteName(outputField)}. Drop one first.`,
      );
    }
    if (landing.length) renamed.set(landing[0], outputField);
  }
  return project(
    input,
    input.schema.map((column) => ({ ...column, name: renamed.get(column) ?? column.name })),
    place,
  );
}

/** The aliases, then the expressions. */
export function applyColumnDetails(
  input: Plan,
  { columnDetails, standardizeColumnNames }: Transforms,
  context: StepContext,
): Plan {
  const named = standardizeColumnNames ? project(input, standardized(input.schema), context.place) : input;
  const spell = (name: string): string => (standardizeColumnNames ? standardName(name) : name);
  const details = columnDetails.map((detail) => ({
    ...detail,
    outputField: spell(detail.outputField),
    inputAliases: detail.inputAliases.map(spell),
  }));
  const renamed = applyAliases(named, details, context.place);
  const columns = details.flatMap(({ outputField: name, expression }) =>
    expression ? [[name, forColumn(name, context, () => compile(expression, renamed.schema, context))] as const] : [],
  );
  return withColumns(renamed, columns, context, true);
}

export function applyFilter(input: Plan, { filter: condition }: Transforms, context: StepContext): Plan {
  return condition ? filter(input, compile(condition, input.schema, context), context, context.place) : input;
}
