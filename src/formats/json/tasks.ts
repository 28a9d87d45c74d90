// Reading and writing JSON a block at a time, on any thread.
import { Kind, Mark } from '../../../assembly/json/kinds.js';
import { type Column, structColumn } from '../../columns/column.js';
import { not, validFlags } from '../../columns/flags.js';
import { flaggedRows, gather } from '../../columns/select.js';
import { readerOfColumns } from '../../exec/arrow/tasks.js';
import type { Consumer } from '../../exec/pipeline/sink.js';
import { kernels } from '../../memory/kernels.js';
import { intsAt } from '../../memory/pages.js';
import type { SplitReader } from '../../plan/table-provider.js';
import { portable } from '../../platform/portable.js';
import type { ColumnId } from '../../sql/expressions/expression.js';
import { declaredLeaves, inferredLeaves } from '../../sql/functions/json/leaves.js';
import type { TimeFormats } from '../../sql/functions/json/options.js';
import { TapeReader } from '../../sql/functions/json/read.js';
import { type Shape, surveyTokens } from '../../sql/functions/json/shape.js';
import type { Tokens } from '../../sql/functions/json/tape.js';
import { writeJson } from '../../sql/functions/json/write.js';
import { type StructField, structOf, type StructType } from '../../types/data-type.js';
import type { Block } from '../common/blocks.js';
import type { MalformedRecord } from '../common/format.js';
import { textOfMorsel } from '../common/text-sink.js';
import { describeFault, describeMisfit, locate, Token } from './faults.js';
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
  /** The records that were left out. */
  readonly problems: Problem[];
  /** The first key that stands twice in one object. */
  readonly repeatedKey: string | undefined;
}

const formatsIn = (timeZone: string): TimeFormats => ({ timeZone, ansi: false, now: 0n });
const addressesOf = ({ values, length }: Tokens): number[] =>
  Array.from(intsAt(values, length), (address) => address >>> 0);

export const surveyTask = portable(
  'json-survey',
  ({ separator, lineEnd }: Layout) =>
    ({ address, size }: Block): { shape: Shape; lineEnds: number } => ({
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

export const jsonReader = portable('json', ({ parsing, block }: { parsing: Parsing; block: Block }): SplitReader => {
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
  const findings: ParsedBlock = {
    lineEnds: kernels.countJsonLineEnds(block.address, block.size, parsing.lineEnd),
    problems: marks ? problemsOf(roots, marks, block, parsing) : [],
    repeatedKey: repeat && locate(repeat[1], repeat[0], undefined).path,
  };
  const rows = columns.map((column, position) => [wanted[position], kept ? gather(column, kept) : column] as const);
  return readerOfColumns((kept ?? roots).length, new Map(rows), findings);
});

export interface JsonStyle {
  readonly ids: readonly ColumnId[];
  readonly type: StructType;
  /** What stands before and after each record. */
  readonly lead: string;
  readonly tail: string;
  readonly timeZone: string;
}

export const jsonConsumer = portable(
  'json-sink',
  ({ ids, type, lead, tail, timeZone }: JsonStyle): Consumer<ArrayBuffer[]> => {
    const writing = { formats: formatsIn(timeZone), keepsNullFields: true, sortsKeys: false, exact: true };
    return (morsel) =>
      textOfMorsel(morsel, ids, (columns, length) =>
        writeJson(structColumn(length, columns), type, writing, lead, tail),
      );
  },
);
