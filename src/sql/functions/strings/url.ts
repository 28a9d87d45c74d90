import { type Column, fixedColumn, nullColumn } from '../../../columns/column.js';
import { andNot, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { expand } from '../../../columns/select.js';
import { constantOf, valueAt } from '../../../columns/values.js';
import { INT, STRING } from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import { coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { listed } from '../../regex/character-set.js';
import { compileRegex, searchWith } from '../../regex/run.js';
import { firstFlagged } from '../collections/lists.js';
import { perDistinct, setColumn, wellFormed, withJointNulls } from './rows.js';

/** In the order of assembly/text/url.ts. */
const PARTS = ['PROTOCOL', 'AUTHORITY', 'USERINFO', 'HOST', 'PATH', 'QUERY', 'FILE', 'REF'];

/** Java also allows all beyond ASCII but spaces and controls. */
const VISIBLE = '\xa1-\u167f\u1681-\u1fff\u200b-\u2027\u202a-\u202e\u2030-\u205e\u2060-\u2fff\u3001-\u{10ffff}';
const IN_USER_INFO = `-a-zA-Z0-9_!.~'()*;:&=+$,${VISIBLE}`;
/** What may stand in a scheme, a user's name, an authority, a path, and the other parts. */
const ALLOWED = ['-+.a-zA-Z0-9', ...['', '@', '@/', '@/?[]'].map((more) => IN_USER_INFO + more)].map(listed);
const UNESCAPED = listed('-a-zA-Z0-9.*_');

function partOf(urls: Column, part: string | null, raises: boolean): Column {
  const sound = fixedColumn(urls.length, 1);
  const parts = kernels.urlParts(urls, PARTS.indexOf(part ?? ''), ALLOWED.map(setColumn), sound);
  const row = raises ? firstFlagged(andNot(validFlags(urls), sound)) : undefined;
  if (row === undefined) return parts;
  throw new FlintheadError(
    'INVALID_URL',
    `'${abridge(valueAt(urls, STRING, row) as string)}' is not a valid URL. Use try_parse_url to have null instead.`,
  );
}

/** Spark puts the key into a regular expression as it is. */
function valuesOfKeys(queries: Column, keys: Column): Column {
  return perDistinct(keys.constant ? keys : withJointNulls([keys, queries]), [queries], (key, [rows]) => {
    if (key === null) return nullColumn(STRING, rows.length);
    const regex = compileRegex(`(&|^)${key}=([^&]*)`, true);
    return searchWith(regex, rows, (search) => kernels.regexExtract(search, rows, constantOf(2, INT, 1), true));
  });
}

const parseUrl = operation<{ raises: boolean }>('parse_url', {
  throws: true,
  run(args, { options: { raises } }) {
    const urls = wellFormed(expand(withJointNulls(args)));
    return perDistinct(args[1], [urls, ...args.slice(2)], (part, picked) => {
      if (picked.length === 1) return partOf(picked[0], part, raises);
      if (part !== 'QUERY') return nullColumn(STRING, picked[0].length);
      return valuesOfKeys(partOf(picked[0], part, raises), picked[1]);
    });
  },
});

const decodeUrl = operation('url_decode', {
  run: ([text]) => wellFormed(kernels.decodeUrls(wellFormed(text))),
  failure: ([text]) =>
    new FlintheadError(
      'CANNOT_DECODE_URL',
      `In '${abridge(text as string)}', a % is not followed by two hexadecimal digits. Use try_url_decode to have null instead.`,
    ),
});

export const URL_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['parse_url', 'try_parse_url'],
    arity: [2, 3],
    bind: (args, binding) =>
      parseUrl(STRING, coerceAll(args, [STRING], binding), { raises: binding.ansi && binding.name === 'parse_url' }),
  },
  simple({
    names: ['url_encode'],
    parameters: [STRING],
    returns: STRING,
    run: ([text]) => kernels.encodeUrls(wellFormed(text), setColumn(UNESCAPED)),
  }),
  {
    names: ['url_decode', 'try_url_decode'],
    arity: [1, 1],
    differences: 'The digits after a % must be ASCII; Java also reads those of other scripts.',
    bind: (args, binding) =>
      decodeUrl(
        STRING,
        coerceAll(args, [STRING], binding),
        undefined,
        binding.name === 'url_decode' ? 'raise' : undefined,
      ),
  },
];
