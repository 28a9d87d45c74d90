// The shared part of the functions that take a regular expression: constant patterns are compiled
// while planning, and others once for each distinct pattern of a batch.
import { type Column, nullColumn } from '../../../columns/column.js';
import { expand } from '../../../columns/select.js';
import type { DataType } from '../../../types/data-type.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { operation } from '../../expressions/operation.js';
import { compileRegex, type Regex } from '../../regex/run.js';
import { perDistinct, wellFormed, withJointNulls } from './rows.js';

export const REGEX_DIFFERENCES =
  'Patterns follow Java 17, but with the Unicode tables of the JavaScript engine. ' +
  'Refused: `\\X`, `\\b{g}`, `\\N{…}`, `(?c)`, rare Unicode blocks, the `javaIdentifier` classes, back-references under `(?iu)`, most unbounded lookbehinds, ' +
  'and a result that cuts a character in two, where Spark gives `??`. Runaway backtracking is an error. ' +
  'A broken constant pattern fails before any row is read.';

/** `args` are the text, the pattern and any others. */
export type RegexCallBuilder = (type: DataType, args: readonly Expression[]) => Expression;

/** `run` gets the text, well formed and null wherever an argument is, and the arguments after the pattern. */
export function regexOperation(
  name: string,
  keepsGroups: boolean,
  run: (regex: Regex, args: readonly Column[]) => Column,
): RegexCallBuilder {
  const build = operation<Regex | undefined>(name, {
    throws: true,
    scripted: ({ options }) => !options,
    run(args, { type, options: compiled }) {
      const [, patterns, ...others] = args;
      const text = wellFormed(expand(withJointNulls(args)));
      if (compiled) return run(compiled, [text, ...others]);
      return perDistinct(withJointNulls([patterns, text]), [text, ...others], (source, picked) =>
        source === null ? nullColumn(type, picked[0].length) : run(compileRegex(source, keepsGroups), picked),
      );
    },
  });
  return (type, args) => {
    if (!isConstant(args[1])) return build(type, args, undefined);
    const source = constantValue(args[1]) as string | null;
    return source === null ? literal(null, type) : build(type, args, compileRegex(source, keepsGroups));
  };
}
