// What the readers of JSON and HOCON share.
import { TextError } from './tree.js';

export const JSON_NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const PLAIN_CHARACTERS = /[^"\\\u0000-\u001f]+/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

export class Scanner {
  at = 0;

  constructor(readonly text: string) {}

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.at);
  }

  take(expected: string): boolean {
    const isNext = this.sees(expected);
    if (isNext) this.at += expected.length;
    return isNext;
  }

  /** Takes what a sticky pattern matches here, which may be nothing. */
  match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? '';
    this.at += found.length;
    return found;
  }

  /** A string in JSON's syntax, from its opening quote. */
  quoted(): string {
    const start = this.at++;
    while (this.match(PLAIN_CHARACTERS) || this.match(ESCAPE));
    if (this.take('"')) return JSON.parse(this.text.slice(start, this.at)) as string;
    if (this.sees('\\')) throw new TextError(this.at, 'This is no escape. Write a backslash as \\\\.');
    if (this.isAtEnd || this.sees('\n')) throw new TextError(start, 'This string is not closed on its line.');
    throw new TextError(this.at, 'A control character in a string must be written as an escape, such as \\t.');
  }

  expected(what: string, advice = ''): TextError {
    const found = this.isAtEnd ? 'the end' : JSON.stringify(String.fromCodePoint(this.text.codePointAt(this.at) ?? 0));
    return new TextError(this.at, `Expected ${what}, but found ${found}.${advice && ` ${advice}`}`);
  }
}
