// One line into fields, by Spark's rules. They are not those of files: a backslash escapes, and no line is malformed.
import { abridge, unsupported } from '../../../types/errors.js';
import { type CsvOptions, trimmed } from './options.js';

class LineReader {
  private cursor = 0;

  constructor(
    private readonly line: string,
    private readonly options: CsvOptions,
  ) {}

  /** Null for a field with nothing in it, not even quotes. */
  fields(): (string | null)[] {
    const { delimiter, quote, trimsStart, emptyValue = '' } = this.options;
    const fields: (string | null)[] = [];
    for (; this.cursor <= this.line.length; this.cursor += delimiter.length) {
      if (trimsStart) this.takeBlanks();
      fields.push(this.line[this.cursor] === quote ? this.quoted() || emptyValue : this.takeRest() || null);
    }
    return fields;
  }

  private get atFieldEnd(): boolean {
    return this.cursor >= this.line.length || this.line.startsWith(this.options.delimiter, this.cursor);
  }

  private refuse(fault: string): never {
    throw unsupported(
      `from_csv of a line that ${fault}`,
      `The line is ${JSON.stringify(abridge(this.line))}. Correct it, or filter it out.`,
    );
  }

  private takeBlanks(): string {
    const start = this.cursor;
    while (!this.atFieldEnd && this.line[this.cursor] <= ' ') this.cursor++;
    return this.line.slice(start, this.cursor);
  }

  private takeRest(followsBlanks = false): string {
    const start = this.cursor;
    while (!this.atFieldEnd) this.cursor++;
    const { delimiter, quote } = this.options;
    // Spark would add a second quote to the value.
    if (
      (followsBlanks || delimiter.length > 1) &&
      this.cursor === this.line.length &&
      this.line.slice(start).at(-1) === quote
    )
      this.refuse('ends in a stray quote');
    return trimmed(this.line.slice(start, this.cursor), { trimsStart: false, trimsEnd: this.options.trimsEnd });
  }

  /** A field that goes on after its closing quote keeps its quotes, and ends at the next delimiter. */
  private quoted(): string {
    const { line } = this;
    const { quote, escape } = this.options;
    // A quote with nothing after it is text.
    if (this.cursor === line.length - 1) return line[this.cursor++];
    let text = '';
    for (this.cursor++; this.cursor < line.length;) {
      const character = line[this.cursor++];
      const next = line[this.cursor];
      if (character === escape && (next === quote || next === escape)) text += line[this.cursor++];
      else if (character === escape && next === undefined) break;
      else if (character !== quote || next === quote) text += character;
      else {
        const blanks = this.takeBlanks();
        // Spark would drop some of the characters that follow.
        if (escape !== quote && line[this.cursor] === escape) this.refuse('has an escape after a closing quote');
        if (blanks && !this.atFieldEnd && this.options.delimiter.length > 1)
          this.refuse('goes on after a closing quote');
        return this.atFieldEnd ? text : quote + text + quote + blanks + this.takeRest(blanks !== '');
      }
    }
    return text;
  }
}

/** An empty line or a comment has no fields. */
export function splitLine(line: string, options: CsvOptions): (string | null)[] {
  return line === '' || line[0] === options.comment ? [] : new LineReader(line, options).fields();
}
