// Kernels match each row to a distinct value, and only those are looked up.
import type { Column } from '../../columns/column.js';
import { concat } from '../../columns/concat.js';
import { validFlags } from '../../columns/flags.js';
import type { Data } from '../../columns/from-arrow.js';
import { compare } from '../../columns/keys.js';
import { allRows, flaggedRows, gather, keepWhere } from '../../columns/select.js';
import { constantOf, fromValues, toValues, valueAt } from '../../columns/values.js';
import { withScratch } from '../../memory/arena.js';
import { kernels } from '../../memory/kernels.js';
import { type BatchWarning, handleFailures, watchWarnings } from '../../sql/expressions/failures.js';
import { INT, STRING } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { showValue } from '../../types/value.js';
import { columnOf, stringData } from '../arrow-columns.js';
import { type Country, loadCountryIndex } from './country-index.js';

export type CodeFinder = (names: Data, warn: (warning: BatchWarning) => void) => Data;

/** Values that are carried from batch to batch, so that most batches hash each row once and look nothing up. */
const MAX_REMEMBERED = 2048;

const placesIn = (members: Column, values: Column): Column =>
  kernels.findInSet(kernels.buildSet(members), members, values);

function distinct(values: Column): Column {
  return gather(values, flaggedRows(compare('equal', placesIn(values, values), allRows(values.length), INT)));
}

function reportUnknown(codes: Column, names: Column): void {
  const sample = (row: number): string => showValue(valueAt(names, STRING, row), STRING);
  handleFailures(codes, [names], {
    onFailure: 'report',
    reason: 'named no known country and became null',
    sample,
    error: (row) => new FlintheadError('UNKNOWN_COUNTRY', `${sample(row)} names no known country.`),
  });
}

export async function codeFinder(format: keyof Country): Promise<CodeFinder> {
  const countryNamed = await loadCountryIndex();
  let known: string[] = [];
  let codes: (string | null)[] = [];

  /** A null's bytes count as a value here. */
  function codesOf(names: Column): Column {
    if (known.length > MAX_REMEMBERED) [known, codes] = [[], []];
    const members = fromValues(known, STRING);
    let places = placesIn(members, names);
    const missed = flaggedRows(compare('less', places, constantOf(0, INT, names.length), INT));
    if (missed.length) {
      const fresh = distinct(gather(names, missed));
      const values = toValues(fresh, STRING) as string[];
      known = known.concat(values);
      codes = codes.concat(values.map((name) => countryNamed(name)?.[format] ?? null));
      places = placesIn(concat([members, fresh]), names);
    }
    return gather(fromValues(codes, STRING), places);
  }

  return (data, warn) =>
    withScratch(() => {
      const names = columnOf(data);
      const found = codesOf({ ...names, validity: 0 });
      watchWarnings(warn, () => reportUnknown(found, names));
      return stringData(names.validity ? keepWhere(found, validFlags(names)) : found);
    });
}
