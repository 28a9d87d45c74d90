// Words for what is wrong with a record, read off its tape; see assembly/json/token.ts.
import { Kind } from '../../../assembly/json/kinds.js';
import { copyOut } from '../../memory/copy.js';
import { intsAt } from '../../memory/pages.js';
import { type DataType, typeName } from '../../types/data-type.js';
import { abridge, quoteName } from '../../types/errors.js';

const TOKEN_SIZE = 12;
const KIND_MASK = 15;
const EXTENT_SHIFT = 6;
const SHOWN_BYTES = 20;

/** By the Fault of assembly/json/scanner.ts. */
const FAULTS = [
  'A value should stand',
  'A key in double quotes should stand',
  'A colon should stand',
  'A comma or the matching bracket should stand',
  'A number is not as JSON writes it',
  'JSON has no such escape',
  'A string holds a control character that is not escaped',
  'Values may nest 1000 deep, and go deeper',
  'The record should end',
];

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export class Token {
  readonly start: number;
  readonly size: number;
  readonly kind: Kind;
  /** The address of the token after this value. */
  readonly after: number;

  constructor(readonly address: number) {
    const [start, size, info] = intsAt(address, 3);
    [this.start, this.size, this.kind] = [start >>> 0, size, info & KIND_MASK];
    this.after = address + (info >>> EXTENT_SHIFT) * TOKEN_SIZE;
  }

  get text(): string {
    return decoder.decode(copyOut(this.start, this.size));
  }

  /** For the first token of a record, the one that spans its text. */
  get source(): Token {
    return new Token(this.address - TOKEN_SIZE);
  }

  get isUnfinished(): boolean {
    return this.kind === Kind.Fault && this.size === FAULTS.length;
  }
}

export function describeFault(fault: Token): string {
  if (fault.isUnfinished)
    return 'The record ends early. The file may be cut short, or a quote or bracket may be missing.';
  const { start, size } = fault.source;
  const text = decoder.decode(copyOut(fault.start, Math.max(Math.min(SHOWN_BYTES, start + size - fault.start), 1)));
  return `${FAULTS[fault.size]} at byte ${fault.start - start + 1} of the record, ${JSON.stringify(text)}.`;
}

interface Place {
  /** Such as `items[].sku`. */
  readonly path: string;
  readonly type: DataType | undefined;
  readonly isKey: boolean;
}

function memberType(type: DataType | undefined, name: string): DataType | undefined {
  if (type?.kind === 'map') return type.value;
  return type?.kind === 'struct' ? type.fields.find((field) => field.name === name)?.type : undefined;
}

/** Where the token at an address lies within a value. */
export function locate(address: number, value: Token, type: DataType | undefined, path = ''): Place {
  if (address === value.address) return { path, type, isKey: false };
  const step = value.kind === Kind.Object ? TOKEN_SIZE : 0;
  let child = new Token(value.address + TOKEN_SIZE + step);
  while (child.after <= address) child = new Token(child.after + step);
  if (!step) return locate(address, child, type?.kind === 'array' ? type.element : undefined, `${path}[]`);
  const name = new Token(child.address - step).text;
  const inner = path ? `${path}.${name}` : name;
  return address < child.address
    ? { path: inner, type, isKey: true }
    : locate(address, child, memberType(type, name), inner);
}

export function describeMisfit(address: number, root: Token, recordType: DataType, isInferred: boolean): string {
  const { path, type, isKey } = locate(address, root, recordType);
  if (isKey)
    return `The key ${quoteName(path)} ${isInferred ? 'is not in the records before' : 'does not suit its map'}.`;
  const { kind, text } = new Token(address);
  const value = kind === Kind.String ? JSON.stringify(abridge(text)) : abridge(text);
  const name = path ? quoteName(path) : 'The record';
  if (!type || type.kind === 'void') return `${name} was null so far, but is ${value}.`;
  return `${name} ${isInferred ? 'was taken to be' : 'should be'} ${abridge(typeName(type))}, but is ${value}.`;
}
