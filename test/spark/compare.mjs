// Holds flinthead against a recording: one family's table, and Spark's answers over it.
import { transform } from 'flinthead';
import { rowsOf, table, typeText } from '../support/tables.mjs';

/** JSON has no bigints, NaN, infinities or negative zero, so these are written as text. */
export function toJson(value) {
  return JSON.stringify(value, (_, part) => {
    if (Object.is(part, -0)) return '-0';
    return typeof part === 'bigint' || (typeof part === 'number' && !Number.isFinite(part)) ? String(part) : part;
  });
}

export function resultOf(result) {
  const rows = rowsOf(result).map((row) => (row.length === 1 ? row[0] : row));
  return {
    type: result.schema.fields.map((field) => typeText(field.type)).join(', '),
    values: JSON.parse(toJson(rows)),
  };
}

async function ask(schema, rows, { expression, options }) {
  try {
    return resultOf(
      await transform(
        table(schema, rows),
        [{ type: 'SelectColumnsWithExpressions', columnExpressions: [expression] }],
        options,
      ),
    );
  } catch (error) {
    return { error: String(error.code).split('.')[0], message: error.message };
  }
}

const isClose = (a, b) => typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= 1e-13 * Math.abs(a);
/** `*` is a failure for which Spark has no class. */
const isError = (wanted, got) => got.error && (wanted === '*' ? got.error !== 'INTERNAL_ERROR' : wanted === got.error);

/** The differences from one of Spark's answers, in words. */
export async function differences({ schema, rows }, answer) {
  const { expression, options, error, type, values, failures = {}, approximate } = answer;
  const names = schema.match(/(?<=^|, )\w+/g);
  const inputOf = (row) =>
    names
      .flatMap((name, index) => (RegExp(`\\b${name}\\b`).test(expression) ? [`${name} = ${toJson(row?.[index])}`] : []))
      .join(', ');
  const said = (wanted, got, row) =>
    `${expression} ${toJson(options)}${row ? ` at ${inputOf(row)}` : ''}: Spark ${toJson(wanted)}, flinthead ${toJson(got)}`.slice(
      0,
      600,
    );

  const passing = rows.filter((_, index) => !(index in failures));
  const got = await ask(schema, passing, answer);
  if (error) return isError(error, got) ? [] : [said(error, got.error ? got : got.type)];
  if (got.error || got.type !== type || got.values.length !== values.length)
    return [said(`${values.length} of ${type}`, got.error ? got : `${got.values.length} of ${got.type}`)];
  const wrong = values.findIndex(
    (value, row) => toJson(value) !== toJson(got.values[row]) && !(approximate && isClose(value, got.values[row])),
  );
  if (wrong >= 0) return [said(values[wrong], got.values[wrong], passing[wrong])];
  for (const [index, wanted] of Object.entries(failures)) {
    const failed = await ask(schema, [rows[index]], answer);
    if (!isError(wanted, failed)) return [said(wanted, failed, rows[index])];
  }
  return [];
}
