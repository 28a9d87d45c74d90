// The characters of a pattern, its current flags, and its errors.
import { abridge, FlintheadError, unsupported } from '../../types/errors.js';

const LONGEST_PATTERN = 200_000;
const DEEPEST_NESTING = 100;

/** Spells out each `\Q…\E` as escaped characters. A first digit must not join an escape before it. */
function withoutQuoting(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (escape, quoted?: string) =>
    quoted === undefined ? escape : quoted.replace(/[^a-zA-Z0-9\x80-\uffff]/g, '\\$&').replace(/^\d/, '\\x3$&'),
  );
}

export class Reader {
  /** The letters of the flags that are on. */
  flags = '';
  private readonly pattern: string;
  private readonly text: string;
  private readonly lastSurrogate: number;
  private position = 0;
  private depth = 0;

  constructor(pattern: string) {
    this.pattern = pattern;
    if (pattern.length > LONGEST_PATTERN) throw this.beyondLimit(`is longer than ${LONGEST_PATTERN} characters`);
    this.text = withoutQuoting(pattern);
    this.lastSurrogate = this.text.search(/[\ud800-\udfff][^\ud800-\udfff]*$/);
  }

  hasSurrogatesAhead(): boolean {
    return this.lastSurrogate >= this.position;
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** The next character, or '' at the end. Under `(?x)`, spaces and comments are passed over. */
  peek(): string {
    if (this.has('x')) {
      const ignored = this.has('d') ? /[ \t-\r]+|#[^\n]*/y : /[ \t-\r]+|#[^\n\r\x85\u2028\u2029]*/y;
      while (this.match(ignored));
    }
    return this.peekRaw();
  }

  next(): string {
    this.peek();
    return this.nextRaw();
  }

  nextRaw(): string {
    const character = this.peekRaw();
    this.position += character.length;
    return character;
  }

  take(wanted: string): boolean {
    const sees = this.peek() !== '' && this.text.startsWith(wanted, this.position);
    if (sees) this.position += wanted.length;
    return sees;
  }

  /** Whether a sticky expression matches here. */
  sees(form: RegExp): boolean {
    form.lastIndex = this.position;
    return form.test(this.text);
  }

  /** Takes what a sticky expression matches here. */
  match(form: RegExp): RegExpExecArray | null {
    form.lastIndex = this.position;
    const found = form.exec(this.text);
    if (found) this.position = form.lastIndex;
    return found;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > DEEPEST_NESTING) throw this.beyondLimit(`nests more than ${DEEPEST_NESTING} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  broken(fault: string): FlintheadError {
    const before = this.text.slice(Math.max(0, this.position - 20), this.position);
    return new FlintheadError(
      'INVALID_PARAMETER_VALUE',
      `'${abridge(this.pattern)}' is not a valid regular expression: ${fault}, after '${before}'. ` +
        'To match one of \\ ^ $ . | ? * + ( ) [ { itself, put a backslash before it.',
    );
  }

  refused(feature: string): FlintheadError {
    return unsupported(`${feature} in the regular expression '${abridge(this.pattern)}'`);
  }

  beyondLimit(excess: string): FlintheadError {
    return new FlintheadError('LIMIT_EXCEEDED', `The regular expression '${abridge(this.pattern)}' ${excess}.`);
  }

  private peekRaw(): string {
    const code = this.text.codePointAt(this.position);
    return code === undefined ? '' : String.fromCodePoint(code);
  }
}
