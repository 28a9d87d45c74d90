import type { Table } from 'apache-arrow';
import { FlintheadError, fromRows, pipeline, readTable, type Step, transform } from 'flinthead';

const steps: Step[] = [{ type: 'FilterRecords', filterCondition: 'a > 1' }];
export const result: Table = await transform(fromRows([{ a: 1 }]), steps, { timeZoneDataUrl: '/geo-tz' });
export const chained: Table = await pipeline()
  .limit({ count: 1 })
  .run(await readTable(new Blob()));
export const codeOf = (error: unknown): string => (error instanceof FlintheadError ? error.code : '');

// @ts-expect-error The step lacks its condition.
steps.push({ type: 'FilterRecords' });
// @ts-expect-error There is no such option.
await transform(result, steps, { thread: 2 });
