// Several pieces of Arrow data as one column. Flat ones are copied straight to their places.
import { Type } from 'apache-arrow';
import { allocate } from '../memory/arena.js';
import { copyIn } from '../memory/copy.js';
import { kernels } from '../memory/kernels.js';
import { type Column, fixedColumn, textColumn } from './column.js';
import { concat } from './concat.js';
import {
  bytesOf,
  type Data,
  type DictionaryLoader,
  fixedEncoding,
  loadBits,
  loadData,
  rebase,
  spanOf,
  valueWidth,
} from './from-arrow.js';

const FIXED = [Type.Int, Type.Float, Type.Decimal, Type.Date, Type.Timestamp];
const TEXT = [Type.Utf8, Type.Binary];

function joinBytes(parts: readonly Uint8Array[]): number {
  const start = allocate(parts.reduce((total, part) => total + part.length, 0));
  let cursor = start;
  for (const part of parts) {
    copyIn(cursor, part);
    cursor += part.length;
  }
  return start;
}

function joinText(pieces: readonly Data[], length: number): Column {
  const parts = pieces.map((piece) => bytesOf(piece.values, ...spanOf(piece)));
  const column = textColumn(length, allocate(4 * (length + 1)), joinBytes(parts));
  let [cursor, size] = [column.offsets, 0];
  pieces.forEach((piece, index) => {
    copyIn(cursor, bytesOf(piece.valueOffsets, 0, 4 * (piece.length + 1)));
    rebase(cursor, piece.length, size);
    cursor += 4 * piece.length;
    size += parts[index].length;
  });
  return column;
}

function joinFixed(pieces: readonly Data[], length: number): Column {
  const width = valueWidth(pieces[0]);
  const values = joinBytes(pieces.map((piece) => bytesOf(piece.values, 0, piece.length * width)));
  return { ...fixedColumn(length, width, values), encoding: fixedEncoding(pieces[0].type) };
}

function joinValidity(pieces: readonly Data[], length: number): number {
  if (pieces.every((piece) => piece.nullCount === 0)) return 0;
  const validity = allocate(length);
  let cursor = validity;
  for (const piece of pieces) {
    if (piece.nullCount) kernels.copyOver(cursor, loadBits(piece.nullBitmap, piece), piece.length);
    else kernels.fillOver(cursor, 1, piece.length);
    cursor += piece.length;
  }
  return validity;
}

export const isFlat = ({ typeId }: Data): boolean => FIXED.includes(typeId) || TEXT.includes(typeId);

/** The pieces have one Arrow type, and none is empty. */
export function loadPieces(pieces: readonly Data[], dictionaries?: DictionaryLoader): Column {
  if (pieces.length === 1) return loadData(pieces[0], dictionaries);
  if (!isFlat(pieces[0])) return concat(pieces.map((piece) => loadData(piece, dictionaries)));
  const length = pieces.reduce((total, piece) => total + piece.length, 0);
  const column = TEXT.includes(pieces[0].typeId) ? joinText(pieces, length) : joinFixed(pieces, length);
  return { ...column, validity: joinValidity(pieces, length) };
}
