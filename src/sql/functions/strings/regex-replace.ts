import { allocateBytes } from '../../../memory/arena.js';
import { type Column, storedSize } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { constantOf, fromValues, toValues, valueAt } from '../../../columns/values.js';
import { BINARY, INT, STRING } from '../../../types/data-type.js';
import { mismatch } from '../../signatures/coercion.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, requireConstant, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { literalOf } from '../../regex/analysis.js';
import { codeOf, complement, encodeSet, overlaps, WIDE } from '../../regex/character-set.js';
import { parsePattern } from '../../regex/parse.js';
import { encodeReplacement, parseReplacement } from '../../regex/replacement.js';
import { type Regex, searchWith } from '../../regex/run.js';
import { UNBOUNDED } from '../../regex/syntax.js';
import { REGEX_DIFFERENCES, regexOperation } from './regex-operation.js';
import { onStoredRows, wellFormed } from './rows.js';

function templatesOf(replacements: Column, regex: Regex): Column {
  const end = replacements.values + storedSize(replacements);
  if (['$', '\\'].every((sign) => kernels.findByte(replacements.values, end, codeOf(sign)) === end))
    return wellFormed(replacements);
  return onStoredRows(replacements, (rows) =>
    fromValues(
      toValues(rows, STRING).map((replacement) => encodeReplacement((replacement ?? '') as string, regex)),
      BINARY,
    ),
  );
}

const replaceMatches = regexOperation('regexp_replace', true, (regex, [text, replacements, positions]) => {
  const [templates, skipped] = [templatesOf(replacements, regex), (valueAt(positions, INT, 0) as number) - 1];
  return searchWith(regex, text, (search) => kernels.regexReplace(search, text, templates, skipped), replacements);
});

const replaceLiteral = operation('replace-literal', {
  run: ([text, pattern, replacement]) => kernels.replaceText(wellFormed(text), pattern, replacement),
});

const replaceClass = operation<{
  members: Uint8Array;
  includesOthers: boolean;
  wholeRuns: boolean;
  replacement: string;
}>('replace-class', {
  run([text], { options: { members, includesOthers, wholeRuns, replacement } }) {
    const set = allocateBytes(members);
    if (replacement === '') return kernels.removeClass(includesOthers ? text : wellFormed(text), set, includesOthers);
    return kernels.replaceClass(wellFormed(text), set, includesOthers, wholeRuns, constantOf(replacement, STRING, 1));
  },
});

/** Plain text in the place of a literal, or of a class that tells only ASCII characters apart, needs no matcher. */
function withoutMatcher(text: Expression, source: string, template: string): Expression | undefined {
  const pattern = parsePattern(source);
  const parts = parseReplacement(template, pattern);
  if (!parts?.every((part) => typeof part === 'string')) return undefined;
  const [{ root }, replacement] = [pattern, parts.join('')];
  const plain = literalOf(root);
  if (plain) return replaceLiteral(STRING, [text, literal(plain, STRING), literal(replacement, STRING)], undefined);
  const wholeRuns = root.kind === 'repeat' && root.fewest === 1 && root.most === UNBOUNDED && root.mode !== 'lazy';
  const member = wholeRuns ? root.body : root;
  if (member.kind !== 'character') return undefined;
  const includesOthers = overlaps(member.set, WIDE);
  if (includesOthers && overlaps(complement(member.set), WIDE)) return undefined;
  return replaceClass(STRING, [text], { members: encodeSet(member.set), includesOthers, wholeRuns, replacement });
}

function bindReplace(given: readonly Expression[], binding: Binding): Expression {
  const args = coerceAll([...given, literal(1, INT)].slice(0, 4), [STRING, STRING, STRING, INT], binding);
  const position = requireConstant(args, 3, binding) as number | null;
  if (position === null) return literal(null, STRING);
  if (position < 1) throw mismatch(`The position of regexp_replace must be 1 or more, but is ${position}.`);
  const [source, template] = [args[1], args[2]].map((arg) => isConstant(arg) && constantValue(arg));
  const isPlain = position === 1 && typeof source === 'string' && typeof template === 'string';
  return (isPlain ? withoutMatcher(args[0], source, template) : undefined) ?? replaceMatches(STRING, args);
}

export const REGEXP_REPLACE: SqlFunction = {
  names: ['regexp_replace'],
  arity: [3, 4],
  label: (args) => `regexp_replace(${[...args, '1'].slice(0, 4).join(', ')})`,
  differences: `${REGEX_DIFFERENCES} As in Spark, SQL text drops \`\${name}\` as an unset variable: write \`'$' '{name}'\` for a named group.`,
  bind: bindReplace,
};
