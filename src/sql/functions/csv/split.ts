// One line into fields, by Spark's rules. They are not those of files: a backslash escapes, and no line is malformed.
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

  private takeBlanks(): string {
    const start = this.cursor;
    while (!this.atFieldEnd && this.line[this.cursor] <= ' ') this.cursor++;
    return this.line.slice(start, this.cursor);
  }

  private takeRest(): string {
    const start = this.cursor;
    while (!this.atFieldEnd) this.cursor++;
    return trimmed(this.line.slice(start, this.cursor), { trimsStart: false, trimsEnd: this.options.trimsEnd });
  }

  /** A field that goes on after its closing quote keeps its quotes, and ends at the next delimiter. */
  private quoted(): string {
    const { line } = this;
    const { quote, escape } = this.options;
    let text = '';
    for (this.cursor++; this.cursor < line.length;) {
      const character = line[this.cursor++];
      const next = line[this.cursor];
      if (character === escape && (next === quote || next === escape)) text += line[this.cursor++];
      else if (character !== quote || next === quote) text += character;
      else {
        const blanks = this.takeBlanks();
        return this.atFieldEnd ? text : quote + text + quote + blanks + this.takeRest();
      }
    }
    return text;
  }
}

/** An empty line or a comment has no fields. */
export function splitLine(line: string, options: CsvOptions): (string | null)[] {
  return line === '' || line[0] === options.comment ? [] : new LineReader(line, options).fields();
}
