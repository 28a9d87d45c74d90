import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as aq from 'arquero';
import { initcap, parseUtc, plainRows, toInteger } from './plain.mjs';

const { op } = aq;
const END_OF_TIME = Date.UTC(2262, 3, 11);
const COMPARED = ['id', 'customer', 'name', 'email', 'phone', 'status', 'country', 'amount', 'ts'];

aq.addFunction('md5', (text) => hash('md5', text));
aq.addFunction('initcap', initcap);
aq.addFunction('parseUtc', parseUtc);
aq.addFunction('instant', Date.parse);
aq.addFunction('integer', toInteger);
aq.addFunction('json', (value) => JSON.stringify(value));

const newest = (orders) =>
  orders
    .groupby('customer', 'country')
    .filter((d) => d.ts === op.max(d.ts))
    .ungroup();

const JOBS = {
  cast: (raw) =>
    raw.derive({
      quantity: (d) => op.integer(d.quantity),
      weight: (d) => op.parse_float(d.weight),
      price: (d) => op.round(d.price * 100) / 100,
      seen: (d) => op.parseUtc(d.seen),
      active: (d) => d.active === 'true',
    }),
  filter: (orders) => orders.filter((d) => d.amount > 500 && d.status === 'paid' && d.email !== null),
  replace: (orders) =>
    orders.derive({
      phone: (d) => op.replace(d.phone, /[^0-9]/g, ''),
      email: (d) => (d.email === null ? null : op.replace(d.email, /example/g, 'test')),
    }),
  md5: (orders) => orders.derive({ key: (d) => op.md5(d.id + d.name + (d.email || '')) }),
  mapping: (orders) =>
    orders
      .filter((d) => d.amount * 1.25 > 100)
      .derive({
        order_id: (d) => `${d.id}`,
        name: (d) => op.initcap(d.name),
        label: (d) => `${d.country}-${op.upper(d.status)}`,
        gross: (d) => d.amount * 1.25,
        note: () => null,
      })
      .select('order_id', 'name', 'label', 'gross', 'ts', 'note'),
  dedup: newest,
  merge: (updates, orders) => orders.antijoin(updates, 'id').concat(updates),
  changes: (updates, orders) =>
    updates
      .join_left(orders, 'id', undefined, { suffix: ['', '_'] })
      .filter(
        `d => ${COMPARED.slice(1)
          .map((name) => `d.${name} !== d.${name}_`)
          .join(' || ')}`,
      )
      .select(COMPARED),
  history: (orders) =>
    orders
      .groupby('customer')
      .orderby('ts')
      .params({ END_OF_TIME })
      .derive({ ValidFrom: (d) => d.ts, ValidTo: (d, $) => op.lead(d.ts, 1, $.END_OF_TIME) })
      .ungroup()
      .unorder()
      .derive({ IsCurrent: (d, $) => d.ValidTo === $.END_OF_TIME }),
  nested: (baskets) =>
    baskets
      .unroll('items')
      .derive({
        sku: (d) => d.items.sku,
        quantity: (d) => d.items.quantity,
        price: (d) => d.items.price,
        size: (d) => op.json(d.items.size),
      })
      .select(aq.not('items')),
};

const READERS = {
  csv: (text) => aq.fromCSV(text, { autoType: false, parse: { id: Number, amount: Number } }),
  jsonl: (text) => aq.fromJSON(text, { type: 'ndjson', autoType: false }),
};

export async function prepare({ name, tables, load, input, output }) {
  if (input) {
    const { writeColumns } = await import('./row-parquet.mjs');
    const run = () => {
      const large = READERS[name](readFileSync(input, 'utf8')).filter((d) => d.amount > 500);
      writeColumns(
        newest(large.derive({ phone: (d) => op.replace(d.phone, /[^0-9]/g, ''), ts: (d) => op.instant(d.ts) }))
          .reify()
          .data(),
        output,
      );
    };
    return { run };
  }
  const data = tables.map((table) => aq.from(plainRows(load(table))));
  return {
    run: () => JOBS[name](...data).reify(),
    columns: (result) => result.columnNames().map((column) => result.array(column)),
  };
}
