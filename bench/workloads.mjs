// Each workload's tables, and its steps. The peers' versions of the same jobs are in engines/.

const FILE_STEPS = [
  { type: 'CastColumns', columnDataTypeMapper: { id: 'int', amount: 'decimal(18,2)', ts: 'timestamp' } },
  { type: 'ReplaceStringInColumnValue', columnName: 'phone', pattern: '[^0-9]', replacement: '' },
  { type: 'FilterRecords', filterCondition: 'amount > 500' },
  { type: 'DropOldestDuplicates', cols: ['customer', 'country'], orderByColumn: 'ts' },
];

export const WORKLOADS = {
  cast: {
    tables: ['raw'],
    steps: [
      {
        type: 'CastColumns',
        columnDataTypeMapper: {
          quantity: 'int',
          weight: 'double',
          price: 'decimal(18,2)',
          seen: 'timestamp',
          active: 'boolean',
        },
      },
    ],
  },
  filter: {
    tables: ['orders'],
    steps: [{ type: 'FilterRecords', filterCondition: "amount > 500 AND status = 'paid' AND email IS NOT NULL" }],
  },
  replace: {
    tables: ['orders'],
    steps: [
      { type: 'ReplaceStringInColumnValue', columnName: 'phone', pattern: '[^0-9]', replacement: '' },
      { type: 'ReplaceStringInColumnValue', columnName: 'email', pattern: 'example', replacement: 'test' },
    ],
  },
  md5: {
    tables: ['orders'],
    steps: [{ type: 'GenerateMd5Column', colName: 'key', colList: ['id', 'name', 'email'] }],
  },
  mapping: {
    tables: ['orders'],
    steps: [
      {
        type: 'MapToDestinationSchema',
        destinationSchema: 'order_id STRING, name STRING, label STRING, gross DOUBLE, ts TIMESTAMP, note STRING',
        addNewColumns: false,
        transforms: {
          columnDetails: [
            { outputField: 'order_id', inputAliases: ['id'] },
            { outputField: 'name', expression: 'initcap(name)' },
            { outputField: 'label', expression: "concat(country, '-', upper(status))" },
            { outputField: 'gross', expression: 'amount * 1.25' },
          ],
          filter: 'gross > 100',
        },
      },
    ],
  },
  dedup: {
    tables: ['orders'],
    steps: [{ type: 'DropOldestDuplicates', cols: ['customer', 'country'], orderByColumn: 'ts' }],
  },
  merge: {
    tables: ['updates', 'orders'],
    steps: [{ type: 'MergeIntoTarget', target: 'orders', joinCols: ['id'] }],
  },
  changes: {
    tables: ['updates', 'orders'],
    steps: [{ type: 'DataChangeCapture', target: 'orders', primaryKey: 'id' }],
  },
  history: {
    tables: ['orders'],
    steps: [{ type: 'ValidFromTo', timeCol: 'ts', wndCols: ['customer'] }],
  },
  nested: {
    tables: ['baskets'],
    steps: [
      { type: 'ExplodeColumn', columnName: 'items' },
      { type: 'FlattenSchema', depth: 1 },
      { type: 'ConvertColumnToJson', columnName: 'items_size' },
    ],
  },
  csv: { file: 'csv', steps: FILE_STEPS },
  jsonl: { file: 'jsonl', steps: FILE_STEPS },
};

/** The workloads that the geometric means are taken over. */
export const HEADLINE = Object.keys(WORKLOADS).slice(0, 9);
