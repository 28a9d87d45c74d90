// Reading and writing JSON a block at a time, on any thread.
import { Kind, Mark } from '../../../assembly/json/kinds.js';
import { type Column, storedSize, structColumn } from '../../columns/column.js';
import { copyOut } from '../../memory/copy.js';
import { decode } from '../../columns/decode.js';
import { type Buffers, exportColumn } from '../../columns/export.js';
import { not, validFlags } from '../../columns/flags.js';
import { kernels } from '../../memory/kernels.js';
import { intsAt } from '../../memory/pages.js';
import { flaggedRows, gather } from '../../columns/select.js';
import { task } from '../../exec/task.js';
import { declaredLeaves, inferredLeaves } from '../../sql/functions/json/leaves.js';
import type { TimeFormats } from '../../sql/functions/json/options.js';
import { TapeReader } from '../../sql/functions/json/read.js';
import { type Shape, surveyTokens } from '../../sql/functions/json/shape.js';
import { type Tokens } from '../../sql/functions/json/tape.js';
import { writeJson } from '../../sql/functions/json/write.js';
import { type StructField, structOf, type StructType } from '../../types/data-type.js';
import type { Block } from '../common/blocks.js';
import type { MalformedRecord } from '../common/format.js';
import { describeFault, describeMisfit, locate, Token } from './faults.js';
import { withoutVoid } from './infer.js';
import type { Layout } from './layout.js';

export interface Parsing extends Layout {
  readonly fields: readonly StructField[];
  readonly wanted: readonly number[];
  /** Each record is the value of the one field. */
  readonly isBare: boolean;
  readonly isInferred: boolean;
  readonly timeZone: string;
}

/** Its line counts from the block's first, which is 0. */
export interface Problem extends MalformedRecord {
  readonly kind: 'malformed' | 'unfinished' | 'misfit';
}

export interface ParsedBlock {
  readonly lineEnds: number;
  readonly length: number;
  readonly columns: Buffers[];
  /** The records that were left out. */
  readonly problems: Problem[];
  /** The first key that stands twice in one object. */
  readonly repeatedKey: string | undefined;
}

const formatsIn = (timeZone: string): TimeFormats => ({ timeZone, ansi: false, now: 0n });
const addressesOf = ({ values, length }: Tokens): number[] =>
  Array.from(intsAt(values, length), (address) => address >>> 0);

export const surveyTask = task(
  'json-survey',
  ({ separator, lineEnd }: Layout, { address, size }: Block): { shape: Shape; lineEnds: number } => ({
    shape: surveyTokens(kernels.parseJsonRecords(address, size, separator)),
    lineEnds: kernels.countJsonLineEnds(address, size, lineEnd),
  }),
);

/** The first token of each record that has a mark, and the marked token. */
function marked(roots: Tokens, marks: Column): [root: Token, address: number][] {
  const rows = flaggedRows(validFlags(marks));
  const addresses = addressesOf(gather(marks, rows));
  return addressesOf(gather(roots, rows)).map((root, index) => [new Token(root), addresses[index]]);
}

function problemsOf(
  roots: Tokens,
  marks: Column,
  block: Block,
  { fields, isBare, isInferred, lineEnd }: Parsing,
): Problem[] {
  const problems: Problem[] = [];
  let [line, counted] = [0, block.address];
  for (const [root, address] of marked(roots, marks)) {
    const { start, text } = root.source;
    line += kernels.countJsonLineEnds(counted, start - counted, lineEnd);
    counted = start;
    const add = (kind: Problem['kind'], reason: string): number =>
      problems.push({ kind, line, reason, text: text.trimEnd() });
    if (root.kind === Kind.Fault) add(root.isUnfinished ? 'unfinished' : 'malformed', describeFault(root));
    else if (root.kind !== Kind.Object && !isBare) add('malformed', 'The record is not an object.');
    else add('misfit', describeMisfit(address, root, isBare ? fields[0].type : structOf(fields), isInferred));
    // The types must be widened, and the rest will be read again.
    if (isInferred && problems.at(-1)?.kind === 'misfit') break;
  }
  return problems;
}

export const parseTask = task('json-parse', (parsing: Parsing, block: Block): ParsedBlock => {
  const { fields, wanted, isBare, isInferred } = parsing;
  const roots = kernels.parseJsonRecords(block.address, block.size, parsing.separator);
  const formats = formatsIn(parsing.timeZone);
  const reader = isInferred
    ? new TapeReader('inferred', inferredLeaves(formats))
    : new TapeReader('declared', declaredLeaves(formats));
  const columns = isBare
    ? [reader.read(roots, fields[0].type)].slice(0, wanted.length)
    : reader.readStruct(roots, fields, wanted).children;
  const marks = reader.misfits ? kernels.firstJsonMarks(roots, Mark.Misfit) : undefined;
  const kept = marks && flaggedRows(not(validFlags(marks)));
  const [repeat] = reader.repeats ? marked(roots, kernels.firstJsonMarks(roots, Mark.Repeated)) : [];
  return {
    lineEnds: kernels.countJsonLineEnds(block.address, block.size, parsing.lineEnd),
    length: (kept ?? roots).length,
    columns: columns.map((column, position) => {
      const { type } = fields[wanted[position]];
      return exportColumn(kept ? gather(column, kept) : column, isInferred ? withoutVoid(type) : type);
    }),
    problems: marks ? problemsOf(roots, marks, block, parsing) : [],
    repeatedKey: repeat && locate(repeat[1], repeat[0], undefined).path,
  };
});

export interface JsonStyle {
  readonly type: StructType;
  /** What stands before and after each record. */
  readonly lead: string;
  readonly tail: string;
  readonly timeZone: string;
}

export interface WrittenRows {
  readonly length: number;
  readonly columns: readonly Column[];
}

export const writeTask = task(
  'json-write',
  ({ type, lead, tail, timeZone }: JsonStyle, { length, columns }: WrittenRows): ArrayBuffer => {
    const writing = { formats: formatsIn(timeZone), keepsNullFields: true, sortsKeys: false, exact: true };
    const text = writeJson(structColumn(length, columns.map(decode)), type, writing, lead, tail);
    return copyOut(text.values, storedSize(text)).buffer;
  },
);
