// Finds the arrays of records within a document as it streams by, and passes on their insides.
import { allocateBytes, guarded } from '../../memory/arena.js';
import { kernels } from '../../memory/kernels.js';
import { intsAt } from '../../memory/pages.js';
import { EVERY, parsePath, type PathStep } from '../../sql/functions/json/path.js';
import { joinBytes } from '../../storage/memory.js';
import { abridge, didYouMean, FlintheadError, quoteName } from '../../types/errors.js';
import { Nesting, newNesting } from './layout.js';

const COMMA = Uint8Array.of(0x2c);
const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const WHITE_SPACE = [0x20, 0x09, 0x0a, 0x0d];
/** A scan copies what it looks at, so it starts small: the value may be short. */
const [FIRST_WINDOW, LARGEST_WINDOW] = [256, 2 ** 20];
const LONGEST_KEY = 2 ** 20;
const MAX_OFFERED_KEYS = 100;

export function readRecordsPath(path: string | undefined): PathStep[] {
  if (!path) return [];
  const steps = parsePath(
    (/^\$(?:$|[.[])/.test(path) ? path : `$${path.startsWith('[') ? '' : '.'}${path}`).replace(/\[\*]$/, ''),
  );
  if (steps && !steps.includes(EVERY)) return steps;
  throw new FlintheadError(
    'INVALID_OPTION',
    `${quoteName(path)} is not a path to records. Write it as data.items, pages[0].rows or ['a.b'].c, without wildcards.`,
  );
}

type Text = AsyncGenerator<Uint8Array>;

/**
 * Gives records with commas between them. In place of what it passes over it gives as many line ends,
 * so that lines keep their numbers. That is checked only for its brackets and quotes.
 */
export class Unwrapper {
  /** What stopped it, to be thrown once the records before have been read. */
  failure: FlintheadError | undefined;
  private rest: Uint8Array = new Uint8Array(0);
  private line = 1;
  private givenLine = 1;
  private readonly source: AsyncIterator<Uint8Array>;

  constructor(
    chunks: AsyncIterable<Uint8Array>,
    private readonly path: readonly PathStep[],
    private readonly lineEnd: number,
  ) {
    this.source = chunks[Symbol.asyncIterator]();
  }

  async *records(): Text {
    try {
      while (await this.peek()) yield* this.document();
    } catch (error) {
      if (!(error instanceof FlintheadError)) throw error;
      this.failure = error;
    } finally {
      await this.source.return?.();
    }
  }

  private async *document(): Text {
    const closers: string[] = [];
    for (const step of this.path)
      closers.push(await (typeof step === 'string' ? this.enterMember(step) : this.enterElement(step)));
    const first = await this.peek();
    for (; this.givenLine < this.line; this.givenLine += Math.min(this.line - this.givenLine, LARGEST_WINDOW)) {
      yield new Uint8Array(Math.min(this.line - this.givenLine, LARGEST_WINDOW)).fill(this.lineEnd);
      yield COMMA;
    }
    if (first === '[' || closers.length === 0) {
      await this.expect('[');
      yield* this.scan(false);
      this.givenLine = this.line;
      await this.expect(']');
    } else if (first === '{') {
      yield* this.scan(true);
      this.givenLine = this.line;
    } else if (first !== 'n') {
      throw this.missing('an array or an object');
    }
    yield COMMA;
    for (const closer of closers.reverse()) {
      await this.skip(false);
      await this.expect(closer);
    }
  }

  private async enterMember(name: string): Promise<string> {
    if ((await this.peek()) !== '{') throw this.missing(`an object with the key ${quoteName(name)}`);
    const others: string[] = [];
    do {
      this.take(1);
      if ((await this.peek()) === '}') break;
      const key = await this.key();
      await this.expect(':');
      if (key === name) return '}';
      if (others.length < MAX_OFFERED_KEYS) others.push(key);
      await this.skip(true);
    } while ((await this.peek()) === ',');
    throw this.missing(`the key ${quoteName(name)}`, didYouMean(name, others));
  }

  private async enterElement(index: number): Promise<string> {
    if ((await this.peek()) !== '[') throw this.missing('an array');
    this.take(1);
    for (let passed = 0; passed < index; passed++) {
      await this.skip(true);
      if ((await this.peek()) !== ',') throw this.missing(`an element [${index}]`);
      this.take(1);
    }
    return ']';
  }

  private async key(): Promise<string> {
    await this.expect('"');
    const parts: Uint8Array[] = [];
    let [size, isEscaped] = [0, false];
    for (let end = -1; end < 0;) {
      if (!(await this.fill()) || size > LONGEST_KEY) throw this.damaged('a key has no end');
      end = this.rest.findIndex((byte) => {
        const closes = byte === QUOTE && !isEscaped;
        isEscaped = byte === BACKSLASH && !isEscaped;
        return closes;
      });
      size += parts[parts.push(new Uint8Array(this.take(end < 0 ? this.rest.length : end + 1))) - 1].length;
    }
    const text = `"${new TextDecoder().decode(joinBytes(parts))}`;
    try {
      return JSON.parse(text) as string;
    } catch {
      throw this.damaged(`${abridge(text)} is not a key`);
    }
  }

  /** The text up to the bracket that closes the present container, or up to its next comma. */
  private async *scan(stopsAtComma: boolean): Text {
    const state = new Int32Array(Nesting.Size);
    for (let window = FIRST_WINDOW; await this.fill(); window = Math.min(4 * window, LARGEST_WINDOW)) {
      const text = this.rest.subarray(0, window);
      const [passed, lineEnds] = guarded(() => {
        const [nesting, address] = [newNesting(), allocateBytes(text)];
        intsAt(nesting.values, Nesting.Size).set(state);
        const size = kernels.scanJsonNesting(nesting, address, text.length, stopsAtComma);
        state.set(intsAt(nesting.values, Nesting.Size));
        return [size, kernels.countJsonLineEnds(address, size, this.lineEnd)];
      });
      this.line += lineEnds;
      yield this.take(passed);
      if (passed < text.length) return;
    }
    throw this.damaged('it ends before its brackets are closed');
  }

  private async skip(stopsAtComma: boolean): Promise<void> {
    for (const text = this.scan(stopsAtComma); !(await text.next()).done;);
  }

  private async fill(): Promise<boolean> {
    while (this.rest.length === 0) {
      const step = await this.source.next();
      if (step.done) return false;
      this.rest = step.value;
    }
    return true;
  }

  private take(size: number): Uint8Array {
    const taken = this.rest.subarray(0, size);
    this.rest = this.rest.subarray(size);
    return taken;
  }

  /** The next byte after white space, as a character; at the end, none. */
  private async peek(): Promise<string> {
    while (await this.fill()) {
      const index = this.rest.findIndex((byte) => !WHITE_SPACE.includes(byte));
      for (const byte of this.take(index < 0 ? this.rest.length : index)) if (byte === this.lineEnd) this.line++;
      if (index >= 0) return String.fromCharCode(this.rest[0]);
    }
    return '';
  }

  private async expect(wanted: string): Promise<void> {
    const found = await this.peek();
    if (found !== wanted)
      throw this.damaged(found ? `${JSON.stringify(found)} stands where no JSON can have it` : 'it ends early');
    this.take(1);
  }

  private damaged(problem: string): FlintheadError {
    return new FlintheadError('CORRUPT_FILE', `Line ${this.line}: The JSON is cut short or damaged: ${problem}.`);
  }

  private missing(what: string, hint = ''): FlintheadError {
    if (this.rest.length === 0) return this.damaged('it ends early');
    return new FlintheadError(
      'INVALID_OPTION',
      `Line ${this.line}: The path to the records calls for ${what}, and there is none.${hint}`,
    );
  }
}
