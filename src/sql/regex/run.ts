// Running a pattern over a column.
import { Fault } from '../../../assembly/regex/kinds.js';
import { allocateBytes } from '../../memory/arena.js';
import type { Column } from '../../columns/column.js';
import { kernels } from '../../memory/kernels.js';
import { valueAt } from '../../columns/values.js';
import { INT, STRING } from '../../types/data-type.js';
import { abridge, FlintheadError, unsupported } from '../../types/errors.js';
import { literalOf } from './analysis.js';
import { compilePattern } from './compile.js';
import { parsePattern } from './parse.js';
import type { Groups } from './replacement.js';

/** Plain data, so that workers need not compile it again. */
export interface Regex extends Groups {
  readonly source: string;
  readonly program: Uint8Array;
  /** The one text that it matches, if it is plain characters. */
  readonly literal: string | undefined;
}

export function compileRegex(source: string, keepsGroups: boolean): Regex {
  const pattern = parsePattern(source);
  const { groups, names, root } = pattern;
  return { source, groups, names, program: compilePattern(pattern, keepsGroups), literal: literalOf(root) };
}

function faultError(fault: Fault, { source, groups }: Regex, text: string, detail: () => string): FlintheadError {
  const pattern = `The regular expression '${abridge(source)}'`;
  const groupCount = `${groups} group${groups === 1 ? '' : 's'}`;
  switch (fault) {
    case Fault.SplitsCharacter:
      return unsupported(
        `${pattern} matches between the UTF-16 halves of a character in '${text}', which Spark turns into '??'. Cutting a character`,
        'Use a pattern that cannot match empty text there, such as a+ for a*.',
      );
    case Fault.NoSuchGroup:
      return new FlintheadError(
        'INVALID_PARAMETER_VALUE',
        `${pattern} has ${groupCount}, so group ${detail()} cannot be taken from '${text}'. Group 0 is the whole match.`,
      );
    case Fault.BadReplacement:
      return new FlintheadError(
        'INVALID_REGEXP_REPLACE',
        `${pattern} has ${groupCount}, and its match in '${text}' cannot be replaced by '${detail()}'. ` +
          'There, $1 or ${name} must be a group; write \\$ and \\\\ for the signs themselves.',
      );
    default:
      return new FlintheadError(
        'LIMIT_EXCEEDED',
        `${pattern} ${fault === Fault.TooManySteps ? 'backtracks too much' : 'keeps too many choices open'} on '${text}'. ` +
          'Make its repetitions possessive, as in a++, or its alternatives exclusive.',
      );
  }
}

/**
 * Runs one of the kernels of assembly/regex/uses.ts over well-formed text, and throws for a row at fault.
 * `argument` holds the groups or replacements that such an error shows.
 */
export function searchWith(regex: Regex, text: Column, use: (search: number) => Column, argument = text): Column {
  const search = kernels.newRegexSearch(allocateBytes(regex.program), text);
  const result = use(search);
  const fault: Fault = kernels.regexFault(search);
  if (fault === Fault.None) return result;
  const shown = (column: Column): string =>
    abridge(String(valueAt(column, column.width ? INT : STRING, kernels.regexFaultRow(search)) as string | number));
  throw faultError(fault, regex, shown(text), () => shown(argument));
}
