// The file of --rejects: the rows whose cast failed and the records that could not be read, united by name.
import type { Table } from 'apache-arrow';
import { writeTable } from '../../api/file-jobs.js';
import { fromRows } from '../../api/from-rows.js';
import { tableOfRows } from '../../exec/arrow/sink.js';
import { tableProvider } from '../../exec/arrow/tables.js';
import { withRowsOf } from '../../exec/execute.js';
import { formatOfPath } from '../../formats/formats.js';
import type { BadRecord } from '../../formats/open.js';
import { unite } from '../../tables/listing/unite.js';
import { FlintheadError } from '../../types/errors.js';

const SCHEMA = 'reject_file STRING, reject_line BIGINT, reject_reason STRING, reject_record STRING';
/** They are held in memory until the run ends. So many mean that the file is being read the wrong way. */
const MAX_RECORDS = 1_000_000;
const MAX_CHARACTERS = 2 ** 28;

export class RejectsFile {
  count = 0;
  private readonly records: BadRecord[] = [];
  private characters = 0;

  constructor(
    readonly path: string,
    private readonly excel: boolean | undefined,
  ) {}

  add(record: BadRecord): void {
    this.characters += record.text.length;
    if (this.records.push(record) <= MAX_RECORDS && this.characters <= MAX_CHARACTERS) return;
    const [{ line, reason }] = this.records;
    throw new FlintheadError(
      'LIMIT_EXCEEDED',
      `Too many records are malformed to set aside. The first is at line ${line}: ${reason}`,
    );
  }

  /** It is written even if empty, so that an earlier run's rejects do not pass for this one's. */
  async write(failedCasts: Table): Promise<void> {
    const rows = this.records.map(({ file, line, reason, text }) => ({
      reject_file: file,
      reject_line: BigInt(line),
      reject_reason: reason,
      reject_record: text,
    }));
    const malformed = fromRows(rows, SCHEMA);
    const tables = failedCasts.numRows === 0 ? [malformed] : rows.length ? [failedCasts, malformed] : [failedCasts];
    const united = unite(tables.map(tableProvider), { timeZone: 'UTC', warn: () => undefined });
    const table = await withRowsOf(united, { threads: 1 }, tableOfRows);
    const format = formatOfPath(this.path) ?? 'jsonl';
    await writeTable(table, this.path, {
      format,
      excel: format === 'csv' ? this.excel : undefined,
    });
    this.count = rows.length + failedCasts.numRows;
  }
}
