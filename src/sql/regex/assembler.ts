// Lays out a program for assembly/regex/matcher.ts; assembly/regex/program.ts describes it.
import { Op } from '../../../assembly/regex/kinds.js';
import type { Guard } from './analysis.js';
import { type CharacterSet, coarsened, encodeSet } from './character-set.js';

/** An instruction or a piece of data, whose offset may be known only later. */
export interface Place {
  offset: number;
}

export type Operand = number | Place;

const HEADER_WORDS = 8;

export const newPlace = (): Place => ({ offset: 0 });

export class Assembler {
  instructions = 0;
  private readonly words: Operand[] = [];
  private readonly data = new Map<Place, Uint8Array>();
  private readonly sets = new Map<CharacterSet | string, Place>();

  emit(op: Op, ...operands: Operand[]): void {
    this.instructions++;
    this.words.push(op, ...operands);
  }

  /** Makes a place stand for the next instruction. */
  here(place = newPlace()): Place {
    place.offset = 4 * (HEADER_WORDS + this.words.length);
    return place;
  }

  bytes(bytes: Uint8Array): Place {
    const place = newPlace();
    this.data.set(place, bytes);
    return place;
  }

  set(set: CharacterSet): Place {
    const place = this.sets.get(set) ?? this.sets.get(set.join()) ?? this.bytes(encodeSet(set));
    if (!this.sets.has(set)) this.sets.set(set, place).set(set.join(), place);
    return place;
  }

  /** A guard tells only ASCII characters apart. */
  guard(guard: Guard): Operand {
    return guard ? this.set(coarsened(guard)) : 0;
  }

  finish(header: readonly Operand[]): Uint8Array {
    let size = this.here().offset;
    for (const [place, bytes] of this.data) {
      place.offset = size;
      size += 4 * Math.ceil(bytes.length / 4);
    }
    const program = new Uint8Array(size);
    const words = [...header, ...this.words].map((word) => (typeof word === 'number' ? word : word.offset));
    new Int32Array(program.buffer).set(words);
    for (const [{ offset }, bytes] of this.data) program.set(bytes, offset);
    return program;
  }
}
