import { JSON_NUMBER, Scanner } from '../common/scanner.js';
import { checkDepth, numberNode, type ScalarNode, TextError } from '../common/tree.js';
import type { Definition, ListSyntax, ObjectSyntax, Substitution, Syntax } from './syntax.js';

const SPACE = /[\t\v\f\x1c-\x1f\p{Z}\uFEFF]*/uy;
const COMMENT = /(?:#|\/\/)[^\n]*/y;
const UNQUOTED = /[^\s\x1c-\x1f$"{}[\]:=,+#`^?!@*&\\/]+|\/(?!\/)/y;
const INCLUDE = /include\s+(?:"|(?:required|url|file|classpath)\()/y;
const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const QUOTE_IT = 'Put text that holds such a character in double quotes.';

class Parser extends Scanner {
  root(): ListSyntax | ObjectSyntax {
    this.skipBlank();
    const root = this.sees('[') ? this.list(0) : this.object(0, this.sees('{'));
    this.skipBlank();
    if (!this.isAtEnd) throw this.expected('the end');
    return root;
  }

  /** Tells whether it passed a line end. */
  private skipBlank(): boolean {
    for (let lines = 0; ; lines++) {
      this.match(SPACE);
      this.match(COMMENT);
      if (!this.take('\n')) return lines > 0;
    }
  }

  /** Members with a comma or a line end between them, up to the closer or, without one, the end of the text. */
  private members(closer: string | undefined, readMember: () => void): void {
    const opened = closer ? this.at++ : 0;
    const closes = (): boolean => {
      if (closer && this.isAtEnd) throw new TextError(opened, `This ${this.text[opened]} is never closed.`);
      return closer ? this.take(closer) : this.isAtEnd;
    };
    this.skipBlank();
    while (!closes()) {
      readMember();
      const endsLine = this.skipBlank();
      if (this.take(',')) this.skipBlank();
      else if (closes()) return;
      else if (!endsLine) throw this.expected('a comma or a new line', QUOTE_IT);
    }
  }

  private list(depth: number): ListSyntax {
    const { at } = this;
    const items: Syntax[] = [];
    this.members(']', () => items.push(this.value(depth + 1)));
    return { kind: 'list', at, items };
  }

  private object(depth: number, hasBraces = true): ObjectSyntax {
    const { at } = this;
    const fields = new Map<string, Definition[]>();
    this.members(hasBraces ? '}' : undefined, () => {
      const [key, definition] = this.field(depth);
      if (!fields.get(key)?.push(definition)) fields.set(key, [definition]);
    });
    return { kind: 'object', at, fields };
  }

  /** `a.b = 1` is `a { b = 1 }`. */
  private field(depth: number): [string, Definition] {
    const { at } = this;
    if (this.match(INCLUDE))
      throw new TextError(
        at,
        "HOCON's `include` is not supported. Put the other file's text here.",
        'UNSUPPORTED_FEATURE',
      );
    const [key, ...inner] = this.path();
    this.skipBlank();
    const appends = this.take('+=');
    if (!appends && !this.take('=') && !this.take(':') && !this.sees('{'))
      throw this.expected('"=", ":" or "{" after the key', 'A value that holds a comma needs double quotes.');
    this.skipBlank();
    const definition = inner.reduceRight<Definition>(
      (held, name) => ({ at, appends: false, value: { kind: 'object', at, fields: new Map([[name, [held]]]) } }),
      { at, appends, value: this.value(depth + 1 + inner.length) },
    );
    return [key, definition];
  }

  /** Dots part a path, except within quotes. Space between its words is kept. */
  private path(): string[] {
    const { at } = this;
    const keys: (string | undefined)[] = [undefined];
    const extend = (text: string): number => keys.push((keys.pop() ?? '') + text);
    for (let space = ''; ; space = this.match(SPACE)) {
      if (this.sees('"')) {
        extend(space + this.string());
        continue;
      }
      const word = this.unquoted();
      if (!word) break;
      for (const [index, part] of (space + word).split('.').entries()) {
        if (index) keys.push(undefined);
        if (part) extend(part);
      }
    }
    if (this.at === at) throw this.expected('a key');
    if (keys.includes(undefined))
      throw new TextError(at, 'A dot in a key needs a name on each side. Or put the key in double quotes.');
    return keys as string[];
  }

  /** A number's exponent may hold the `+` that other unquoted text may not. */
  private unquoted(): string {
    const { at } = this;
    this.match(JSON_NUMBER);
    while (this.match(UNQUOTED));
    return this.text.slice(at, this.at);
  }

  /** Three quotes open a string without escapes. Of more than three at its end, the first ones belong to it. */
  private string(): string {
    if (!this.sees('"""')) return this.quoted();
    const start = this.at;
    this.at = this.text.indexOf('"""', start + 3);
    if (this.at < 0) throw new TextError(start, 'This """ is never closed.');
    while (this.take('"'));
    return this.text.slice(start + 3, this.at - 3);
  }

  private value(depth: number): Syntax {
    const { at } = this;
    checkDepth(depth, at);
    const parts = [];
    for (let space = '', value; (value = this.part(depth)); space = this.match(SPACE)) parts.push({ space, value });
    if (parts.length === 0) throw this.expected('a value', this.isAtEnd ? '' : QUOTE_IT);
    return parts.length === 1 ? parts[0].value : { kind: 'concatenation', at, parts };
  }

  private part(depth: number): Syntax | undefined {
    if (this.sees('{')) return this.object(depth);
    if (this.sees('[')) return this.list(depth);
    return this.sees('${') ? this.substitution() : this.scalar();
  }

  private scalar(): ScalarNode | undefined {
    const { at } = this;
    if (this.sees('"')) return { kind: 'scalar', at, value: this.string() };
    const word = this.unquoted();
    const known = WORDS.get(word);
    if (known !== undefined) return { kind: 'scalar', at, value: known };
    return word ? numberNode(word, at) : undefined;
  }

  private substitution(): Substitution {
    const { at } = this;
    this.take('${');
    const isOptional = this.take('?');
    this.match(SPACE);
    const path = this.path();
    if (!this.take('}')) throw this.expected('"}"');
    return { kind: 'substitution', at, path, isOptional };
  }
}

export function parseHocon(text: string): ListSyntax | ObjectSyntax {
  return new Parser(text).root();
}
