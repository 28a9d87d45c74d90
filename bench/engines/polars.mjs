// Polars' Node binding has no md5, title case or JSON encoder: the first is left out, the others are spelled out.
import { tableToIPC } from '../arrow.mjs';

const END_OF_TIME = Date.UTC(2262, 3, 11) * 1000;
const COMPARED = ['customer', 'name', 'email', 'phone', 'status', 'country', 'amount', 'ts'];

function jobsOf(pl) {
  const { col, lit } = pl;
  const newest = (orders) => orders.filter(col('ts').eq(col('ts').max().over('customer', 'country')));
  const capital = (word) =>
    pl.concatString([word.str.slice(0, 1).str.toUpperCase(), word.str.slice(1, 1000).str.toLowerCase()], '');
  const word = (index) => col('words').lst.get(index);
  const item = (name) => col('items').struct.field(name);
  const cleaned = (orders) =>
    newest(
      orders
        .withColumns(col('id').cast(pl.Int32), col('amount').cast(pl.Decimal(18, 2)))
        .filter(col('amount').gt(500))
        .withColumns(
          col('phone').str.replaceAll('[^0-9]', ''),
          col('ts').str.strptime(pl.Datetime('ms'), '%Y-%m-%dT%H:%M:%S%.fZ'),
        ),
    );
  return {
    cast: (raw) =>
      raw.select(
        col('quantity').cast(pl.Int32, false),
        col('weight').cast(pl.Float64, false),
        col('price').cast(pl.Decimal(18, 2), false),
        col('seen').str.strptime(pl.Datetime('ms'), '%Y-%m-%d %H:%M:%S'),
        col('active').eq(lit('true')),
      ),
    filter: (orders) =>
      orders.filter(
        col('amount')
          .gt(500)
          .and(col('status').eq(lit('paid')))
          .and(col('email').isNotNull()),
      ),
    replace: (orders) =>
      orders.withColumns(
        col('phone').str.replaceAll('[^0-9]', ''),
        col('email').str.replaceAll('example', 'test', true),
      ),
    mapping: (orders) =>
      orders
        .withColumns(col('amount').mul(1.25).alias('gross'))
        .filter(col('gross').gt(100))
        .withColumns(col('name').str.split(' ').alias('words'))
        .select(
          col('id').cast(pl.String).alias('order_id'),
          pl.concatString([capital(word(0)), capital(word(1))], ' ').alias('name'),
          pl.concatString([col('country'), col('status').str.toUpperCase()], '-').alias('label'),
          col('gross'),
          col('ts'),
          lit(null).cast(pl.String).alias('note'),
        ),
    dedup: newest,
    merge: (updates, orders) => pl.concat([orders.join(updates, { on: 'id', how: 'anti' }), updates]),
    changes: (updates, orders) =>
      updates
        .join(orders, { on: 'id', how: 'left', suffix: '_right' })
        .filter(
          COMPARED.map((name) =>
            col(name)
              .neq(col(`${name}_right`))
              .fillNull(
                col(name)
                  .isNull()
                  .neq(col(`${name}_right`).isNull()),
              ),
          ).reduce((a, b) => a.or(b)),
        )
        .select('id', ...COMPARED),
    history: (orders) =>
      orders
        .sort(['customer', 'ts'])
        .withColumns(col('customer').neq(col('customer').shift(-1)).fillNull(lit(true)).alias('last'))
        .select(
          'id',
          ...COMPARED,
          col('ts').alias('ValidFrom'),
          pl
            .when(col('last'))
            .then(lit(END_OF_TIME).cast(pl.Int64).cast(pl.Datetime('us')))
            .otherwise(col('ts').shift(-1))
            .alias('ValidTo'),
          col('last').alias('IsCurrent'),
        ),
    nested: (baskets) =>
      baskets
        .explode('items')
        .select(
          'id',
          'customer',
          ...['sku', 'quantity', 'price'].map(item),
          pl
            .format('{"width":{},"height":{}}', item('size').struct.field('width'), item('size').struct.field('height'))
            .alias('size'),
        ),
    csv: (input) => cleaned(pl.scanCSV(input)),
    jsonl: (input) => cleaned(pl.scanJson(input)),
  };
}

export async function prepare({ name, tables, load, input, output, threads }) {
  process.env.POLARS_MAX_THREADS = String(threads);
  const { default: pl } = await import('nodejs-polars');
  const job = jobsOf(pl)[name];
  if (!job) return undefined;
  if (input) return { run: () => job(input).collectSync().writeParquet(output, { compression: 'snappy' }) };
  const frames = tables.map((table) => {
    const frame = pl.readIPC(Buffer.from(tableToIPC(load(table), 'file')));
    return frame.columns.includes('ts')
      ? frame.withColumns(pl.col('ts').cast(pl.Int64).cast(pl.Datetime('us')))
      : frame;
  });
  const plain = (series) => {
    const { variant } = series.dtype;
    return variant === 'Datetime'
      ? series.cast(pl.Int64).cast(pl.Float64).div(1000)
      : variant === 'Decimal'
        ? series.cast(pl.Float64)
        : series;
  };
  return {
    run: () => job(...frames.map((frame) => frame.lazy())).collectSync(),
    columns: (result) => result.getColumns().map((series) => plain(series).toArray()),
  };
}
