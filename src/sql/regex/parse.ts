// The syntax of java.util.regex.Pattern.
import { Anchor } from '../../../assembly/regex/kinds.js';
import { isFixed, partsOf } from './analysis.js';
import { type CharacterSet, codeOf, complement, EVERYTHING, listed } from './character-set.js';
import { readClass, readEscape, singleCharacter } from './classes.js';
import { Reader } from './reader.js';
import { LINE_BREAK, type Node, type Pattern, UNBOUNDED } from './syntax.js';

const MAX_GROUPS = 10_000;
const EMPTY: Node = { kind: 'sequence', parts: [] };
const QUANTIFIERS: Record<string, [number, number] | undefined> = {
  '?': [0, 1],
  '*': [0, UNBOUNDED],
  '+': [1, UNBOUNDED],
};

const character = (set: CharacterSet): Node => ({ kind: 'character', set });
const anchor = (which: Anchor): Node => ({ kind: 'anchor', anchor: which });
const joined = (kind: 'sequence' | 'choice', parts: Node[]): Node => (parts.length === 1 ? parts[0] : { kind, parts });

class Parser {
  groups = 0;
  hasReferences = false;
  hasSupplementary = false;
  readonly names = new Map<string, number>();
  private readonly reader: Reader;

  constructor(reader: Reader) {
    this.reader = reader;
  }

  choice(): Node {
    const parts = [this.sequence()];
    while (this.reader.take('|')) parts.push(this.sequence());
    return joined('choice', parts);
  }

  private sequence(): Node {
    const parts: Node[] = [];
    while (!['', '|', ')'].includes(this.reader.peek())) {
      // Java lets a count stand after nothing, and repeats nothing.
      const atom = this.reader.peek() === '{' ? EMPTY : this.atom();
      if (atom) parts.push(this.quantified(atom));
    }
    return joined('sequence', parts);
  }

  private bounds(): [number, number] | undefined {
    const { reader } = this;
    if (!reader.take('{')) return QUANTIFIERS[reader.peek()] && QUANTIFIERS[reader.next()];
    const digits = (): string => {
      let text = '';
      while (/\d/.test(reader.peek())) text += reader.next();
      return text;
    };
    const fewest = reader.sees(/\d/y) ? Number(digits()) : NaN;
    const most = reader.take(',') ? Number(digits() || UNBOUNDED) : fewest;
    if (!reader.take('}') || !(fewest <= most && most <= UNBOUNDED))
      throw reader.broken('a count must be {n}, {n,} or {n,m} with m at least n');
    return [fewest, most];
  }

  private quantified(body: Node): Node {
    const bounds = this.bounds();
    if (!bounds) return body;
    const mode = this.reader.take('?') ? 'lazy' : this.reader.take('+') ? 'possessive' : 'greedy';
    const [fewest, most] = bounds;
    return { kind: 'repeat', body: body === LINE_BREAK ? { kind: 'atomic', body } : body, fewest, most, mode };
  }

  /** Undefined for what only sets flags. */
  private atom(): Node | undefined {
    const { reader } = this;
    const first = reader.next();
    const isUnix = reader.has('d');
    switch (first) {
      case '(':
        return reader.nested(() => this.group());
      case '[':
        return this.characters(readClass(reader));
      case '\\':
        return this.escape();
      case '.':
        return character(reader.has('s') ? EVERYTHING : complement(listed(isUnix ? '\n' : '\n\r\x85\u2028\u2029')));
      case '^':
        return anchor(!reader.has('m') ? Anchor.Start : isUnix ? Anchor.UnixLineStart : Anchor.LineStart);
      case '$':
        return reader.has('m') ? anchor(isUnix ? Anchor.UnixLineEnd : Anchor.LineEnd) : this.finalLineEnd();
      default:
        if (QUANTIFIERS[first]) throw reader.broken(`${first} has nothing to repeat`);
        return this.characters(codeOf(first));
    }
  }

  private finalLineEnd(): Node {
    return anchor(this.reader.has('d') ? Anchor.UnixFinalLineEnd : Anchor.FinalLineEnd);
  }

  private characters(given: number | CharacterSet): Node {
    const set = typeof given === 'number' ? singleCharacter(this.reader, given) : given;
    this.hasSupplementary ||= set.some((edge) => edge > 0x10000 || (edge > 0xd800 && edge <= 0xe000));
    return character(set);
  }

  private escape(): Node {
    const { reader } = this;
    if (reader.sees(/X|b{g}/y)) throw reader.refused('A grapheme cluster, \\X or \\b{g},');
    const letter = reader.match(/[AGZzbBRk1-9]/y)?.[0];
    switch (letter) {
      case undefined:
        return this.characters(readEscape(reader));
      case 'A':
        return anchor(Anchor.Start);
      case 'G':
        return anchor(Anchor.LastMatch);
      case 'Z':
        return this.finalLineEnd();
      case 'z':
        return anchor(Anchor.End);
      case 'b':
      case 'B':
        return { kind: 'boundary', wanted: letter === 'b', isUnicode: reader.has('U') };
      case 'R':
        return LINE_BREAK;
      default:
        return this.reference(letter);
    }
  }

  private reference(first: string): Node {
    const { reader } = this;
    let number = first !== 'k' ? Number(first) : reader.take('<') ? this.names.get(this.name()) : undefined;
    if (number === undefined) throw reader.broken('\\k<name> must name a group that comes before it');
    while (first !== 'k' && /\d/.test(reader.peek()) && number * 10 + Number(reader.peek()) <= this.groups)
      number = number * 10 + Number(reader.next());
    if (reader.has('i') && reader.has('u')) throw reader.refused('A back-reference under (?iu)');
    this.hasReferences = true;
    return { kind: 'reference', number, ignoresCase: reader.has('i') };
  }

  private name(): string {
    const name = this.reader.match(/([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    if (!name) throw this.reader.broken("a group's name must be a letter, then letters and digits, and end with >");
    return name;
  }

  private setFlags(): void {
    const { reader } = this;
    const [, on, off = ''] = reader.match(/([idmsuxUc]*)(?:-([idmsuxUc]*))?/y) as string[];
    if (on.includes('c')) throw reader.refused('Canonical equivalence, (?c),');
    const flags = new Set(reader.flags + on.replace('U', 'Uu'));
    reader.flags = [...flags].filter((flag) => !off.replace('U', 'Uu').includes(flag)).join('');
  }

  /** The rest of a group, after which the flags are `outer` again. */
  private body(outer = this.reader.flags): Node {
    const body = this.choice();
    if (!this.reader.take(')')) throw this.reader.broken('a ( is never closed');
    this.reader.flags = outer;
    return body;
  }

  private capture(name?: string): Node {
    const number = ++this.groups;
    if (number > MAX_GROUPS) throw this.reader.beyondLimit(`has more than ${MAX_GROUPS} groups`);
    if (name && this.names.has(name)) throw this.reader.broken(`two groups are called ${name}`);
    if (name) this.names.set(name, number);
    return { kind: 'group', number, body: this.body() };
  }

  private group(): Node | undefined {
    const { reader } = this;
    if (!reader.take('?')) return this.capture();
    const look = reader.match(/(<?)([=!])/y);
    if (look) {
      const byHalves = !reader.hasSurrogatesAhead();
      const body = this.body();
      if (look[1]) this.checkLookbehind(body);
      return { kind: 'look', behind: look[1] === '<', wanted: look[2] === '=', byHalves, body };
    }
    if (reader.take('>')) return { kind: 'atomic', body: this.body() };
    if (reader.take('<')) return this.capture(this.name());
    const outer = reader.flags;
    this.setFlags();
    if (reader.take(')')) return undefined;
    if (!reader.take(':')) throw reader.broken('(? starts no kind of group that Java has');
    const body = this.body(outer);
    return body === LINE_BREAK ? { kind: 'sequence', parts: [body] } : body;
  }

  /** Java adds up a lookbehind's greatest length in 32 bits, which works by luck for one unbounded run. */
  private checkLookbehind(body: Node): void {
    const parts = [...partsOf(body, false)];
    const repeats = parts.filter((part) => part.kind === 'repeat').filter(({ fewest, most }) => fewest || most !== 1);
    if (parts.some(({ kind }) => kind === 'reference') || repeats.some((repeat) => !isFixed(repeat.body)))
      throw this.reader.broken('a lookbehind must have a plain greatest length');
    const unbounded = repeats.filter(({ most }) => most === UNBOUNDED);
    const varying = parts.filter((part) => part.kind === 'repeat' && part.fewest < part.most);
    if (unbounded.some((run) => varying.length > 1 || run.body.kind !== 'character' || run.mode !== 'greedy'))
      throw this.reader.refused(
        'A lookbehind with an unbounded repetition that is not its only one, greedy and of one class,',
      );
  }
}

export function parsePattern(text: string): Pattern {
  const reader = new Reader(text);
  const parser = new Parser(reader);
  const root = parser.choice();
  if (reader.take(')')) throw reader.broken('a ) closes nothing');
  const { groups, names, hasReferences, hasSupplementary } = parser;
  return { root, groups, names, hasReferences, hasSupplementary };
}
