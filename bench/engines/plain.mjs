// Careful loops over row objects. Timestamps are milliseconds, and money is a double.
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { arrowRows, rowColumns } from '../plain-values.mjs';

const END_OF_TIME = Date.UTC(2262, 3, 11);

export function initcap(text) {
  const lower = text.toLowerCase();
  let result = '';
  for (let start = 0; start < lower.length;) {
    const end = lower.indexOf(' ', start) + 1 || lower.length;
    result += lower[start].toUpperCase() + lower.slice(start + 1, end);
    start = end;
  }
  return result;
}

export function toInteger(text) {
  const value = Number(text);
  return Number.isInteger(value) ? value : null;
}

export const parseUtc = (text) => Date.parse(`${text.replace(' ', 'T')}Z`);

function newest(orders) {
  const byCountry = new Map();
  for (const row of orders) {
    let byCustomer = byCountry.get(row.country);
    if (!byCustomer) byCountry.set(row.country, (byCustomer = new Map()));
    const known = byCustomer.get(row.customer);
    if (!known || row.ts > known.ts) byCustomer.set(row.customer, row);
  }
  return [...byCountry.values()].flatMap((byCustomer) => [...byCustomer.values()]);
}

function byId(rows) {
  const index = new Map();
  for (const row of rows) index.set(row.id, row);
  return index;
}

const isSame = (a, b) =>
  a.customer === b.customer &&
  a.name === b.name &&
  a.email === b.email &&
  a.phone === b.phone &&
  a.status === b.status &&
  a.country === b.country &&
  a.amount === b.amount &&
  a.ts === b.ts;

// Objects are written out in full, which V8 makes much faster than a spread.
const JOBS = {
  cast: (raw) =>
    raw.map((row) => ({
      quantity: toInteger(row.quantity),
      weight: Number(row.weight),
      price: Math.round(row.price * 100) / 100,
      seen: parseUtc(row.seen),
      active: row.active === 'true',
    })),
  filter: (orders) => orders.filter((row) => row.amount > 500 && row.status === 'paid' && row.email !== null),
  replace: (orders) =>
    orders.map(({ id, customer, name, email, phone, status, country, amount, ts }) => ({
      id,
      customer,
      name,
      email: email?.replaceAll('example', 'test') ?? null,
      phone: phone.replace(/[^0-9]/g, ''),
      status,
      country,
      amount,
      ts,
    })),
  md5: (orders) =>
    orders.map(({ id, customer, name, email, phone, status, country, amount, ts }) => ({
      id,
      customer,
      name,
      email,
      phone,
      status,
      country,
      amount,
      ts,
      key: hash('md5', id + name + (email ?? '')),
    })),
  mapping(orders) {
    const result = [];
    for (const row of orders) {
      const gross = row.amount * 1.25;
      if (gross > 100)
        result.push({
          order_id: String(row.id),
          name: initcap(row.name),
          label: `${row.country}-${row.status.toUpperCase()}`,
          gross,
          ts: row.ts,
          note: null,
        });
    }
    return result;
  },
  dedup: newest,
  merge(updates, orders) {
    const updated = byId(updates);
    return orders.filter((row) => !updated.has(row.id)).concat(updates);
  },
  changes(updates, orders) {
    const changed = byId(updates);
    for (const row of orders) {
      const update = changed.get(row.id);
      if (update && isSame(update, row)) changed.delete(row.id);
    }
    return [...changed.values()];
  },
  history(orders) {
    const groups = new Map();
    for (const row of orders) if (!groups.get(row.customer)?.push(row)) groups.set(row.customer, [row]);
    const result = [];
    for (const group of groups.values()) {
      const versions = group.sort((a, b) => a.ts - b.ts).filter((row, index) => row.ts !== group[index - 1]?.ts);
      versions.forEach(({ id, customer, name, email, phone, status, country, amount, ts }, index) => {
        const next = versions[index + 1];
        result.push({
          id,
          customer,
          name,
          email,
          phone,
          status,
          country,
          amount,
          ts,
          ValidFrom: ts,
          ValidTo: next ? next.ts : END_OF_TIME,
          IsCurrent: !next,
        });
      });
    }
    return result;
  },
  nested(baskets) {
    const result = [];
    for (const { id, customer, items } of baskets) {
      for (const { sku, quantity, price, size } of items)
        result.push({ id, customer, sku, quantity, price, size: JSON.stringify(size) });
    }
    return result;
  },
};

const PARSERS = {
  // This file has no quoted field, which a loop written for it may rely on.
  csv(line) {
    const [id, customer, name, email, phone, status, country, amount, ts] = line.split(',');
    return { id: Number(id), customer, name, email: email || null, phone, status, country, amount: Number(amount), ts };
  },
  jsonl: JSON.parse,
};

async function fileJob(format, input, output) {
  const { writeColumns } = await import('./row-parquet.mjs');
  return () => {
    const kept = [];
    for (const line of readFileSync(input, 'utf8')
      .split('\n')
      .slice(format === 'csv' ? 1 : 0, -1)) {
      const row = PARSERS[format](line);
      if (row.amount > 500)
        kept.push(Object.assign(row, { phone: row.phone.replace(/[^0-9]/g, ''), ts: Date.parse(row.ts) }));
    }
    const rows = newest(kept);
    writeColumns(Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])])), output);
  };
}

/** Through JSON, so that the rows have the compact shapes and flat strings of a parsed feed. */
export const plainRows = (table) => table.batches.flatMap((batch) => JSON.parse(JSON.stringify(arrowRows(batch))));

export async function prepare({ name, tables, load, input, output }) {
  if (input) return { run: await fileJob(name, input, output) };
  const data = tables.map((table) => plainRows(load(table)));
  return { run: () => JOBS[name](...data), columns: rowColumns };
}
