import * as edge from '../edge-values.mjs';

const words = (text) => text.split(' ');
const CASED = [..."aZ ßİıΣσςǄǅǆŉﬁᾳᾼΐაẞÿµ𐐀𐐨ⓐ'.-\u0301"];
const URL_PIECES = words('a b.c / / : @ ? & q= k= # %41 %e9 %C3%A9 % + é 80 [::1] 10.0.0.1 _').concat(' ');

export const columns = {
  's string': edge.string,
  'a string': edge.textOf(['a', 'a', 'b', ',', ' ', 'Ab', '7'], 24),
  't string': edge.textOf(['a', 'a', ' ', ',', 'é', '😀'], 2),
  'c string': edge.textOf(CASED),
  'd string': edge.textOf([...'0123456789', '٣'], 4),
  'i int': edge.oneOf(edge.between(-6, 9), edge.between(-6, 9), edge.int),
  'j int': edge.between(-2, 12),
  'y binary': edge.binary,
  'z binary': edge.textOf(words('00 00 41 61 80 a0 bf c3 d8 dc e0 e2 ed f0 f4 fe ff feff fffe'), 4),
  'e string': edge.oneOf(...words('UTF-8 us-ascii ISO-8859-1 utf-16 UTF-16LE utf-32')),
  'p string': edge.oneOf('a', 'a+?', '\\s+', '(a)|b', '[^a-z]', '^.', '(?i)THE', '\\b\\w'),
  'u string': (chance) => chance.pick(['http://', 'http://h.org/?', 'x:', '']) + edge.textOf(URL_PIECES, 6)(chance),
};

const PATTERNS = [
  ',',
  '[ ,]+',
  '\\W',
  '^\\s+|\\s+$',
  '(\\w+)\\s(\\w+)',
  '(?<!a)b|(?<=a{1,2}),',
  '(a|ab)(b*?)(?=,|$)',
  '(.)\\1++',
  '(?iu)[à-яσ]',
  '\\b\\p{Lu}',
  '(?m)^.|\\R',
  '(?>a+|b){2,3}',
  '[\\p{L}&&[^a-f]]\\P{IsLatin}?',
].map((pattern) => `r'${pattern}'`);

const ofEach = (names, ...argumentLists) =>
  words(names).flatMap((name) => argumentLists.map((args) => `${name}(${args})`));

export const groups = [
  {
    expressions: [
      ...ofEach('upper lower initcap', 's', 'c', 'a'),
      ...ofEach('length octet_length bit_length reverse', 's', 'a', 'y'),
      ...ofEach('trim ltrim rtrim ascii soundex quote mask', 's'),
      ...ofEach('trim ltrim rtrim', 't, s'),
      ...ofEach('substring', 's, i', 's, i, j', 'a, j, i', 'y, i, i'),
      ...ofEach('left right', 's, i', 'a, i', 'y, j'),
      ...ofEach('lpad rpad', 's, j', 's, j, t', 'a, j, d', 'y, j', 'y, j, z'),
      ...ofEach('overlay', 's, t, i', 's, t, j, i', 'y, z, i, j'),
      ...ofEach('instr contains startswith endswith levenshtein replace btrim split', 's, t', 'a, t'),
      ...ofEach('instr', 'a, t, i', 's, t, j, 2', 'a, t, -j, 2'),
      ...ofEach('substring_index', 's, t, i', "a, 'aa', i"),
      ...ofEach('locate', 't, s', 't, a, i'),
      ...ofEach('translate', 's, t, c', "s, 'aéa😀 ', 'ß-'"),
      ...ofEach('is_valid_utf8', 'y', 'z'),
      ...ofEach('make_valid_utf8 try_validate_utf8', 'y', 'z'),
      ...['find_in_set(t, a)', 'repeat(t, j)', 'space(j)', 'chr(i)', 'luhn_check(d)', 'levenshtein(s, a, j)'],
      ...["mask(c, 'é', NULL, '#', '😀')", 'elt(j, s, a, i)', 'elt(j, y, z)', 'decode(j, 1, s, NULL, a, t)'],
      ...['split(a, t, j)', 'split(s, p, j)', 's RLIKE p', 'regexp_replace(s, p, t, 3)', 'regexp_count(s, t)'],
      ...words('a% %a %a% % _ %a_b% _%😀').map((pattern) => `s LIKE '${pattern}'`),
      ...["a LIKE concat('%', t, '_')", "c ILIKE '%Σ%'", 's ILIKE t'],
      ...PATTERNS.flatMap((pattern) => [
        `regexp_replace(s, ${pattern}, '<$0>')`,
        `regexp_replace(a, ${pattern}, '')`,
        `split(a, ${pattern})`,
        `regexp_instr(s, ${pattern})`,
      ]),
      ...ofEach('regexp_extract regexp_extract_all', "a, '(a+)(b)?'", "a, '(a+)(b)?', 2", 's, p, 0'),
      ...['regexp_substr(s, p)', 'url_encode(s)', 'try_url_decode(u)', "try_parse_url(u, 'QUERY', 'q')"],
      ...words('HOST PATH QUERY REF PROTOCOL FILE AUTHORITY USERINFO host').map((part) => `parse_url(u, '${part}')`),
    ],
  },
  {
    expressions: [
      ...['split_part(a, t, i)', 'instr(a, t, 1, j)', 'encode(t, e)', 'decode(z, e)', 'validate_utf8(y)'],
      ...['url_decode(u)', "str_to_map('k,' || a || ';;' || t, ';+', '[a,]')", "regexp_extract(a, '(b)', j % 3)"],
    ],
  },
  { modes: [{ ansi: true }], expressions: ['elt(j % 4 + 1, s, a, t)', "parse_url(u, 'HOST')"] },
];
