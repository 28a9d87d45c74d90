// TypeScript's view of parsed JSON; see assembly/json/token.ts. Tokens go about as columns of addresses.
import { Kind, Leniency } from '../../../../assembly/json/kinds.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { expand } from '../../../columns/select.js';

export type Tokens = Column;

/** Sets of kinds. */
export const enum Kinds {
  Null = 1 << Kind.Null,
  True = 1 << Kind.True,
  Boolean = (1 << Kind.False) | True,
  Integer = 1 << Kind.Integer,
  Fraction = (1 << Kind.Fraction) | (1 << Kind.Scientific),
  Number = Integer | Fraction,
  NotFinite = 1 << Kind.NotFinite,
  String = 1 << Kind.String,
  Scalar = Boolean | Number | NotFinite | String,
  Array = 1 << Kind.Array,
  Object = 1 << Kind.Object,
  Value = Scalar | Array | Object,
  Fault = 1 << Kind.Fault,
  Blank = 1 << Kind.Blank,
}

/** What the functions without options read besides strict JSON. */
export const HIVE_LENIENCY = Leniency.SingleQuotes | Leniency.ControlCharacters;

export const parseJson = (text: Column, leniency: number): Tokens => kernels.parseJson(expand(text), leniency);

export const kindFlags = (tokens: Tokens, kinds: number): Column => kernels.jsonKindFlags(tokens, kinds);

/** A string's contents or another value's source, and null for other kinds than these. */
export const sourceTexts = (tokens: Tokens, kinds: number): Column => kernels.jsonTexts(tokens, kinds, false);

/** A string's contents, or another value as Spark spells it anew. */
export const sparkTexts = (tokens: Tokens): Column => kernels.jsonTexts(tokens, Kinds.Value, true);

export const keyTexts = (values: Tokens): Column => sourceTexts(kernels.jsonKeys(values), Kinds.String);
