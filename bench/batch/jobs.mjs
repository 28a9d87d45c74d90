// flinthead's side of the batch jobs: the steps, and the arguments of the command that follow them.
const select = (...columnExpressions) => ({ type: 'SelectColumnsWithExpressions', columnExpressions });
const where = (filterCondition) => ({ type: 'FilterRecords', filterCondition });

export const JOBS = {
  clean: {
    input: 'lineitem.parquet',
    steps: [
      where('l_quantity > 5'),
      select(
        'l_orderkey',
        'l_extendedprice * (1 - l_discount) AS revenue',
        'lower(l_shipmode) AS mode',
        'datediff(l_receiptdate, l_shipdate) AS days',
        "replace(l_comment, 'the', 'THE') AS comment",
      ),
    ],
  },
  slice: { input: 'lineitem.parquet', steps: [where('l_orderkey BETWEEN 3000000 AND 3049999')] },
  load: { input: 'lineitem.csv', steps: [] },
  packed: { input: 'orders.csv.gz', steps: [], flags: ['--compression', 'zstd'] },
  jsonl: { input: 'orders.jsonl', steps: [where("o_orderstatus = 'F'")] },
  export: { input: 'orders.parquet', steps: [], output: 'csv' },
  dedup: {
    input: 'lineitem.parquet',
    steps: [{ type: 'DropOldestDuplicates', cols: ['l_partkey', 'l_suppkey'], orderByColumn: 'l_shipdate' }],
  },
  summary: {
    input: 'lineitem.parquet',
    steps: [
      where("l_shipdate <= DATE '1998-09-02'"),
      {
        type: 'GroupBy',
        groupings: ['l_returnflag', 'l_linestatus'],
        aggregations: [
          'sum(l_quantity) AS quantity',
          'sum(l_extendedprice * (1 - l_discount)) AS revenue',
          'avg(l_extendedprice) AS price',
          'count(*) AS lines',
        ],
      },
    ],
  },
  enrich: {
    input: 'lineitem.parquet',
    tables: { orders: 'orders.parquet' },
    steps: [
      { type: 'Join', table: 'orders', on: { l_orderkey: 'o_orderkey' } },
      select('l_orderkey', 'l_linenumber', 'l_extendedprice', 'o_orderdate', 'o_orderpriority'),
    ],
  },
  running: {
    input: 'orders.parquet',
    steps: [
      select(
        'o_orderkey',
        'o_custkey',
        'o_orderdate',
        'sum(o_totalprice) OVER (PARTITION BY o_custkey ORDER BY o_orderdate, o_orderkey ROWS UNBOUNDED PRECEDING) AS total',
      ),
    ],
  },
  sort: { input: 'orders.parquet', steps: [{ type: 'OrderBy', by: ['o_orderdate', 'o_totalprice DESC'] }] },
  upsert: { input: 'updates.parquet', mergeOn: 'o_orderkey', output: 'delta' },
};
