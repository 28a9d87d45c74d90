// Every name and code of every country, under one normalised spelling.
import { loadedOnce, readJsonFile } from '../load.js';
import { MORE_NAMES, REPUBLICS } from './english-names.js';

export interface Country {
  readonly alpha2: string;
  readonly alpha3: string;
  readonly numeric: string;
}

/** One language's names, by alpha-2 code. */
type Names = Readonly<Record<string, string | readonly string[]>>;

/** Letters whose accent Unicode does not take apart. */
const PLAIN_LETTERS: Record<string, string> = { ø: 'o', ł: 'l', đ: 'd', ı: 'i', ß: 'ss', æ: 'ae', œ: 'oe', ς: 'σ' };
const WORDS = new Map([
  ['the', ''],
  ['st', 'saint'],
  ['&', 'and'],
]);
/** Far longer than any country's name. */
const LONGEST_NAME = 500;

/** Punctuation parts words, so that "N/A" is not Namibia. */
function normalized(name: string): string {
  const plain = name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[øłđıßæœς]/g, (letter) => PLAIN_LETTERS[letter]);
  const words = plain.match(/[\p{L}\p{M}\p{N}]+|&/gu) ?? [];
  return words
    .map((word) => WORDS.get(word) ?? word)
    .filter(Boolean)
    .join(' ');
}

function spellingsOf(names: Names): [spelling: string, alpha2: string][] {
  return Object.entries(names).flatMap(([code, each]) =>
    [each].flat().map((name): [string, string] => [normalized(name), code]),
  );
}

/** Where languages give one name to several countries, most of them decide. A tie leaves the name unknown. */
function indexByVote(languages: readonly Names[]): Map<string, string | undefined> {
  const votes = new Map<string, string[]>();
  for (const [spelling, code] of languages.flatMap(spellingsOf))
    if (!votes.get(spelling)?.push(code)) votes.set(spelling, [code]);
  const winner = (codes: readonly string[]): string | undefined => {
    const support = (code: string | undefined): number => codes.filter((each) => each === code).length;
    const [first, second] = [...new Set(codes)].sort((a, b) => support(b) - support(a));
    return support(first) > support(second) ? first : undefined;
  };
  votes.delete('');
  return new Map(Array.from(votes, ([spelling, codes]) => [spelling, winner(codes)]));
}

function indexEnglish(names: Names): Map<string, string> {
  const republics = Object.fromEntries(REPUBLICS.map((code) => [code, `Republic of ${[names[code]].flat()[0]}`]));
  // The package calls both Congos "Congo"; ISO calls only this one so.
  return new Map([names, republics, MORE_NAMES, { CG: 'Congo' }].flatMap(spellingsOf));
}

const read = <T>(path: string): Promise<T> => readJsonFile<T>('i18n-iso-countries', path);

/** Gives the way to find a country by any of its names or codes. */
export const loadCountryIndex = loadedOnce(async () => {
  const [codes, locales] = await Promise.all([read<string[][]>('codes.json'), read<string[]>('supportedLocales.json')]);
  const languages = await Promise.all(
    locales.map(async (locale) => (await read<{ countries: Names }>(`langs/${locale}.json`)).countries),
  );
  const byCode = new Map<string | undefined, Country>(
    codes.flatMap(([alpha2, alpha3, numeric]) =>
      [alpha2, alpha3, numeric, String(Number(numeric))].map((code) => [code, { alpha2, alpha3, numeric }] as const),
    ),
  );
  const english = indexEnglish(languages[locales.indexOf('en')]);
  // Indexing all languages takes a while, and much data never needs it.
  let others: Map<string, string | undefined> | undefined;
  return (value: string): Country | undefined => {
    const name = value.trim();
    if (name === '' || name.length > LONGEST_NAME) return undefined;
    const spelling = normalized(name);
    return (
      byCode.get(name.toUpperCase()) ??
      byCode.get(english.get(spelling) ?? (others ??= indexByVote(languages)).get(spelling))
    );
  };
});
