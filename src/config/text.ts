// A pipeline file's text: its encoding, its line ends, and places in it.
import { unshared } from '../storage/memory.js';
import { FlintheadError } from '../types/errors.js';
import { TextError } from './common/tree.js';

const MAX_LENGTH = 16 * 2 ** 20;
const EXCERPT_REACH = 60;

/** Without a byte-order mark, UTF-16 shows by the zero beside the first character, which is ASCII in any format. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(unshared(bytes));
    return true;
  } catch {
    return false;
  }
}

export class PipelineText {
  /** Without a byte-order mark, and with `\n` for every line end. */
  readonly text: string;
  private lineStarts: number[] | undefined;

  constructor(
    source: string | Uint8Array,
    readonly name: string,
  ) {
    if (typeof source !== 'string' && !ArrayBuffer.isView(source))
      throw new FlintheadError('INVALID_PIPELINE', 'A pipeline file must be given as a string or as bytes.');
    if (source.length > MAX_LENGTH)
      throw new FlintheadError('LIMIT_EXCEEDED', `A pipeline file may have ${MAX_LENGTH} bytes.`, { place: name });
    const decoded = typeof source === 'string' ? source : new TextDecoder(encodingOf(source)).decode(unshared(source));
    this.text = decoded.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
    const isGarbled = typeof source !== 'string' && !isValid(source, encodingOf(source));
    const garbled = this.text.indexOf(isGarbled ? '\uFFFD' : '\0');
    if (garbled >= 0)
      throw this.explain(new TextError(garbled, 'This is not UTF-8 or UTF-16 text. Save the file as UTF-8.'));
  }

  /** Such as `steps.yaml:3:5`. */
  place(at: number): string {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    let line = 0;
    for (let step = MAX_LENGTH; step >= 1; step /= 2)
      if ((this.lineStarts.at(line + step) ?? Infinity) <= at) line += step;
    return `${this.name}:${line + 1}:${at - this.lineStarts[line] + 1}`;
  }

  /** The error with its file, line and column, and a caret under the place. */
  explain({ at, code, message }: TextError): FlintheadError {
    const from = Math.max(at && this.text.lastIndexOf('\n', at - 1) + 1, at - EXCERPT_REACH);
    const [line] = this.text.slice(from, at + EXCERPT_REACH).split('\n', 1);
    const excerpt = `${line.replace(/\p{Cc}/gu, ' ')}\n  ${' '.repeat(at - from)}^`;
    const unseen = line.includes('\u00A0') ? ' The line holds a no-break space; type a plain one.' : '';
    return new FlintheadError(code, `${message}${unseen}\n  ${excerpt}`, { place: this.place(at) });
  }
}
