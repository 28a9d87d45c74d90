// Text in any encoding, as valid UTF-8. Text that is UTF-8 already is checked and not copied.
import { codecs } from '#codecs';
import { type ByteInput, startsWith, streamInput } from '../storage/input.js';
import { joinBytes } from '../storage/memory.js';
import type { Chunks } from '../storage/object-store.js';
import { FlintheadError } from '../types/errors.js';
import type { ReadContext } from './common/format.js';

const UTF8_MARK = '\xef\xbb\xbf';
const LEGACY_ENCODING = 'windows-1252';
const SNIFFED_BYTES = 512;
/** An encoding is guessed from at least this much text, however small a stream's chunks are. */
const MIN_BYTES = 65_536;
const LINE_FEED = 0x0a;
const ADVICE = 'The option `encoding` (--encoding) names another.';

export function requireEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new FlintheadError('INVALID_OPTION', `There is no encoding "${label}". Try utf-8, utf-16le or windows-1252.`);
  }
}

/** UTF-16 without a mark shows by the zero half of each Latin character. */
function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, '\xff\xfe\0\0') || startsWith(head, '\0\0\xfe\xff'))
    throw new FlintheadError('UNSUPPORTED_FEATURE', 'UTF-32 text is not supported. Save the file as UTF-8.');
  if (startsWith(head, UTF8_MARK)) return 'utf-8';
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  if (startsWith(head, '\xfe\xff')) return 'utf-16be';
  const [even, odd] = [0, 1].map((side) => head.filter((byte, index) => byte === 0 && index % 2 === side).length);
  if (Math.max(even, odd) <= head.length / 4 || Math.min(even, odd) > head.length / 16) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** How many bytes at the end are the start of a character. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte >= 0xc0) return back < Math.clz32(~byte << 24) ? back : 0;
    if (byte < 0x80) break;
  }
  return 0;
}

/** Chunks that are not tiny, and that do not end within a character of UTF-8. */
async function* wholeCharacters(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size < MIN_BYTES) {
      held.push(new Uint8Array(chunk));
      continue;
    }
    const joined = joinBytes([...held, chunk]);
    size = unfinishedBytes(joined);
    held = size ? [new Uint8Array(joined.subarray(-size))] : [];
    yield joined.subarray(0, joined.length - size);
  }
  if (size) yield joinBytes(held);
}

function transcoder(encoding: string): (chunk?: Uint8Array) => Uint8Array {
  const [decoder, encoder] = [new TextDecoder(encoding, { fatal: true }), new TextEncoder()];
  return (chunk) => {
    try {
      return encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new FlintheadError(
        'INVALID_ENCODING',
        `The text is cut short, or its encoding is not ${encoding}. ${ADVICE}`,
      );
    }
  };
}

async function* transcoded(chunks: Chunks, encoding: string): AsyncGenerator<Uint8Array> {
  const transcode = transcoder(encoding);
  for await (const chunk of chunks) yield transcode(chunk);
  yield transcode();
}

/** Western text seldom holds valid UTF-8 by chance, and unlike other scripts has its accented letters among plain ones. */
function looksLegacy(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, '').length;
  const invalid = count(/\ufffd/g);
  return invalid > 4 * count(/[^\0-\x7f\ufffd]/g) && invalid >= 2 * count(/\ufffd{3,}/g);
}

function firstInvalidByte(bytes: Uint8Array): number {
  const repaired = new TextEncoder().encode(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
  const index = bytes.findIndex((byte, position) => byte !== repaired[position]);
  return index < 0 ? bytes.length - 1 : index;
}

async function placeOf(input: ByteInput, offset: number): Promise<string> {
  if (!input.rereadable) return `Byte ${offset + 1}`;
  let [line, left] = [1, offset];
  for await (const chunk of input.chunks(true)) {
    for (let at = chunk.indexOf(LINE_FEED); at >= 0 && at < left; at = chunk.indexOf(LINE_FEED, at + 1)) line++;
    if ((left -= chunk.length) <= 0) break;
  }
  return `Line ${line}`;
}

/** While all is ASCII the encoding is open, and `onLegacy` allows it to turn out as Windows-1252. */
async function* checked(input: ByteInput, borrowed: boolean, onLegacy?: () => void): AsyncGenerator<Uint8Array> {
  let transcode: ((chunk: Uint8Array) => Uint8Array) | undefined;
  let offset = 0;
  for await (const chunk of wholeCharacters(input.chunks(borrowed))) {
    if (!transcode && !(onLegacy && codecs.isAscii(chunk))) {
      if (!codecs.isUtf8(chunk)) {
        if (!onLegacy || !looksLegacy(chunk)) {
          const place = await placeOf(input, offset + firstInvalidByte(chunk));
          throw new FlintheadError('INVALID_ENCODING', `${place} is not in the encoding UTF-8. ${ADVICE}`);
        }
        onLegacy();
        transcode = transcoder(LEGACY_ENCODING);
      }
      onLegacy = undefined;
    }
    yield transcode?.(chunk) ?? (offset === 0 && startsWith(chunk, UTF8_MARK) ? chunk.subarray(3) : chunk);
    offset += chunk.length;
  }
}

/** Its `size` stays that of the bytes as stored, so it is only a guide. */
export async function asUtf8(
  input: ByteInput,
  { options, warn }: Pick<ReadContext, 'options' | 'warn'>,
): Promise<ByteInput> {
  const marked = markedEncoding(await input.peek(SNIFFED_BYTES));
  const named = options.encoding === undefined ? undefined : requireEncoding(options.encoding);
  // The name `utf-16` leaves the order of the bytes to the mark.
  const encoding = named?.startsWith('utf-16') && marked?.startsWith('utf-16') ? marked : (named ?? marked);
  const onLegacy = (): void => warn(`The encoding is not UTF-8, and was taken to be Windows-1252. ${ADVICE}`);
  return streamInput(input, (borrowed) =>
    encoding === undefined || encoding === 'utf-8'
      ? checked(input, borrowed, encoding ? undefined : onLegacy)
      : transcoded(input.chunks(borrowed), encoding),
  );
}
