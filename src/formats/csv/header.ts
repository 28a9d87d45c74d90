// Where a table starts among a file's first records, how wide it is, and what its columns are called.

/** A record that is not a blank line. */
export interface SampleRecord {
  /** Its place among all records, blank ones included. */
  readonly index: number;
  readonly raw: readonly string[];
  /** Without quotes or the spaces around them. */
  readonly values: readonly string[];
}

export interface Shape {
  /** How many of the records stand above the header. */
  readonly titles: number;
  readonly width: number;
  /** Less than the width where rows end in a delimiter that the header lacks, or the other way round. */
  readonly minFields: number;
  /** How many records have the table's width. */
  readonly agreeing: number;
}

const MAX_TITLES = 30;

/** How many fields there are up to the last that has a value. */
const reach = ({ values }: SampleRecord): number => values.findLastIndex(Boolean) + 1;
/** A number, a date or a time. */
const isFigure = (value: string): boolean => /^[-+.]?\d[-+\d.,:/ TZeE]*$/.test(value);

/** Of equals, the first. */
function commonestWidth(records: readonly SampleRecord[]): number {
  const counts = new Map<number, number>();
  for (const { raw } of records) if (raw.length > 1) counts.set(raw.length, (counts.get(raw.length) ?? 0) + 1);
  return [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most), [1, 0])[0];
}

/** A later record is the header only if it is the first to fill the table's width, reads as names, and something sets it apart. */
function countTitles(records: readonly SampleRecord[]): number {
  const width = commonestWidth(records);
  const rows = records.filter(({ raw }) => raw.length === width);
  const fullReach = Math.max(...rows.map(reach));
  const isFull = (record: SampleRecord): boolean => record.raw.length === width && reach(record) === fullReach;
  const position = records.findIndex(isFull);
  const isHeader = (record: SampleRecord): boolean => reach(record) >= fullReach && record.raw.length <= width;
  if (width === 1 || position <= 0 || position > MAX_TITLES || isHeader(records[0])) return 0;
  const [above, { values, index }, below] = [
    records.slice(0, position),
    records[position],
    records.slice(position + 1),
  ];
  if (values.some(isFigure) || values.slice(1, fullReach).includes('')) return 0;

  const previous = above[position - 1];
  const followsGap = index > previous.index + 1 || reach(previous) === 0;
  const followsTitles = width > 2 && above.every((record) => reach(record) <= 1);
  const followsComments = above.every((record) => record.values[0].startsWith('#'));
  const topsFigures = values.some((_, column) => {
    const cells = below.map((record) => record.values[column]).filter(Boolean);
    return cells.length > 0 && cells.every(isFigure);
  });
  const isSetApart = below.length
    ? followsGap || followsTitles || followsComments || topsFigures
    : followsGap && followsTitles;
  return isSetApart ? position : 0;
}

export function shapeOf(records: readonly SampleRecord[], mayHaveTitles: boolean): Shape {
  if (records.length === 0) return { titles: 0, width: 0, minFields: 0, agreeing: 0 };
  const leading = Math.max(records.findIndex(reach), 0);
  const titles = mayHaveTitles ? leading + countTitles(records.slice(leading)) : 0;
  const [first, ...rows] = records.slice(titles);
  const named = first.raw.length;
  const endInDelimiter = rows.length > 1 && rows.every(({ raw }) => raw.length === named + 1 && !raw[named].trim());
  const width = endInDelimiter ? named + 1 : named;
  const stopShort = rows.length > 0 && rows.every(({ raw }) => raw.length === reach(first));
  const minFields = stopShort ? reach(first) : named;
  const agreeing = 1 + rows.filter(({ raw }) => raw.length >= minFields && raw.length <= width).length;
  return { titles, width, minFields, agreeing };
}

/** As in Spark, a column without a name is `_c` and its index. A repeated name gets `_2`, `_3` and so on. */
export function uniqueNames(written: readonly string[], width: number): string[] {
  const taken = new Set(written);
  const counts = new Map<string, number>();
  return Array.from({ length: width }, (_, index) => {
    const base = written[index] || `_c${index}`;
    let count = (counts.get(base) ?? Number(!written[index] && taken.has(base))) + 1;
    while (count > 1 && taken.has(`${base}_${count}`)) count++;
    const name = count > 1 ? `${base}_${count}` : base;
    counts.set(base, count);
    taken.add(name);
    return name;
  });
}
