import fc from 'fast-check';
import { readTable } from 'flinthead';
import { rowsOf, schemaOf } from '../support/tables.mjs';

export const bytesOf = (text) => new TextEncoder().encode(text);

export async function read(input, options) {
  const result = await readTable(typeof input === 'string' ? bytesOf(input) : input, { format: 'jsonl', ...options });
  return { schema: schemaOf(result), rows: rowsOf(result) };
}

export async function* streamOf(text, chunkSize = 50_000) {
  const bytes = bytesOf(text);
  for (let start = 0; start < bytes.length; start += chunkSize) yield bytes.slice(start, start + chunkSize);
}

/** Strings full of what JSON escapes or gives meaning to, of lengths around the SIMD widths. */
export const awkwardText = fc.string({
  unit: fc.constantFrom(
    'a',
    'fifteen letters',
    '"',
    '\\',
    '\\\\',
    '{',
    '}',
    '[',
    ']',
    ',',
    ':',
    '\n',
    '\0',
    'é',
    '😀',
    ' ',
  ),
  maxLength: 12,
});

/** Values that JSON.stringify and Jackson spell alike, but for surrogate pairs. */
export const { value: jsonValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constantFrom(null, true, false, 0.5, -12.25), fc.integer(), awkwardText),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c"', 'a key of more than sixteen bytes'), tie('value'), {
      noNullPrototype: true,
    }),
  ),
}));
