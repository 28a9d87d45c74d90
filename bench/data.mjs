// The benchmark's tables, made from a seed and kept as Arrow files in bench/data/.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as arrow from './arrow.mjs';

const FOLDER = fileURLToPath(new URL('data/', import.meta.url));
const BATCH_ROWS = 1_000_000;

const FIRST_NAMES =
  'anna bjørn carlos dana élise farid greta hugo inés jonas karin liam maria noah olga pedro quinn rosa søren tara'.split(
    ' ',
  );
const LAST_NAMES =
  'andersen brown costa dubois eriksen fischer garcía hansen ito jensen kowalski larsen müller nielsen olsen petrov rossi smith'.split(
    ' ',
  );
const DOMAINS = ['example.com', 'example.org', 'mail.example.com', 'example.net'];
const STATUSES = ['paid', 'open', 'shipped', 'cancelled'];
const COUNTRIES = ['DK', 'SE', 'NO', 'DE', 'FR', 'ES', 'US', 'GB'];
const FIRST_SECOND = Date.UTC(2020, 0, 1) / 1000;
const SECONDS = 5 * 365 * 86_400;

/** A whole number below `bound` that depends only on the row and the salt, so that any row can be made alone. */
export function draw(row, salt, bound) {
  let hash = Math.imul(row + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 16), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
  return ((hash ^ (hash >>> 16)) >>> 0) % bound;
}

const pick = (row, salt, items) => items[draw(row, salt, items.length)];
const digits = (value, count) => String(value).padStart(count, '0');
const plain = (name) => name.replace('ø', 'o').normalize('NFD').replace(/\W/g, '');
const PLAIN_NAMES = new Map([...FIRST_NAMES, ...LAST_NAMES].map((name) => [name, plain(name)]));

export function shuffled(count) {
  const numbers = Int32Array.from({ length: count }, (_, index) => index);
  for (let index = count - 1; index > 0; index--) {
    const other = draw(index, 99, index + 1);
    [numbers[index], numbers[other]] = [numbers[other], numbers[index]];
  }
  return numbers;
}

/** The order with this id, among `count` orders. */
function order(id, count) {
  const [first, last] = [pick(id, 1, FIRST_NAMES), pick(id, 2, LAST_NAMES)];
  return {
    id,
    customer: `C${digits(draw(id, 0, Math.ceil(count / 4)), 8)}`,
    name: `${first} ${last}`,
    email: draw(id, 3, 20)
      ? `${PLAIN_NAMES.get(first)}.${PLAIN_NAMES.get(last)}${draw(id, 4, 1000)}@${pick(id, 5, DOMAINS)}`
      : null,
    phone: `+${draw(id, 6, 90) + 10} (${digits(draw(id, 7, 1000), 3)}) ${digits(draw(id, 8, 1000), 3)}-${digits(draw(id, 9, 10_000), 4)}`,
    status: pick(id, 10, STATUSES),
    country: pick(id, 11, COUNTRIES),
    amount: draw(id, 12, 100_000) / 100,
    // No two orders share a time, so that engines which break ties freely still agree.
    ts: (FIRST_SECOND + ((id * 7_919_003) % SECONDS)) * 1000,
  };
}

const ORDER_TYPES = {
  id: new arrow.Int32(),
  ...Object.fromEntries(
    ['customer', 'name', 'email', 'phone', 'status', 'country'].map((name) => [name, new arrow.Utf8()]),
  ),
  amount: new arrow.Float64(),
  ts: new arrow.TimestampMicrosecond('UTC'),
};

/** A table from a function of the row's number. Timestamps are given in milliseconds. */
export function tableOf(types, count, rowAt, batchRows = BATCH_ROWS) {
  const batches = [];
  for (let start = 0; start < count; start += batchRows) {
    const builders = Object.entries(types).map(([name, type]) => [
      name,
      arrow.makeBuilder({ type, nullValues: [null] }),
    ]);
    for (let index = start; index < Math.min(start + batchRows, count); index++) {
      const row = rowAt(index);
      for (const [name, builder] of builders) builder.append(row[name]);
    }
    const children = builders.map(([, builder]) => builder.finish().flush());
    const schema = new arrow.Schema(Object.entries(types).map(([name, type]) => new arrow.Field(name, type, true)));
    batches.push(new arrow.RecordBatch(schema, arrow.makeData({ type: new arrow.Struct(schema.fields), children })));
  }
  return new arrow.Table(batches);
}

export const TABLES = {
  orders(count) {
    const ids = shuffled(count);
    return tableOf(ORDER_TYPES, count, (row) => order(ids[row], count));
  },

  /** A quarter as many rows: a third each unchanged, changed and new. */
  updates(count) {
    const places = shuffled(Math.ceil(count / 4));
    return tableOf(ORDER_TYPES, places.length, (row) => {
      const kind = places[row] % 3;
      const known = order(kind === 2 ? count + places[row] : places[row] * 4, count);
      return kind === 1 ? { ...known, amount: known.amount + 1, status: 'refunded' } : known;
    });
  },

  /** A quarter as many orders, with four items each on average. */
  baskets(count) {
    const field = (name, type) => new arrow.Field(name, type, true);
    const size = new arrow.Struct([field('width', new arrow.Int32()), field('height', new arrow.Int32())]);
    const item = new arrow.Struct([
      field('sku', new arrow.Utf8()),
      field('quantity', new arrow.Int32()),
      field('price', new arrow.Float64()),
      field('size', size),
    ]);
    const itemAt = (place) => ({
      sku: `SKU-${digits(draw(place, 30, 50_000), 5)}`,
      quantity: 1 + draw(place, 31, 9),
      price: draw(place, 32, 10_000) / 100,
      size: { width: draw(place, 33, 200), height: draw(place, 34, 200) },
    });
    const types = { id: new arrow.Int32(), customer: new arrow.Utf8(), items: new arrow.List(field('element', item)) };
    return tableOf(types, Math.ceil(count / 4), (id) => ({
      id,
      customer: order(id, count).customer,
      items: Array.from({ length: 1 + draw(id, 35, 7) }, (_, index) => itemAt(8 * id + index)),
    }));
  },

  /** Five columns of text, as a file would give them. */
  raw(count) {
    const types = Object.fromEntries(
      ['quantity', 'weight', 'price', 'seen', 'active'].map((name) => [name, new arrow.Utf8()]),
    );
    return tableOf(types, count, (row) => ({
      quantity: draw(row, 20, 100) ? String(draw(row, 21, 1_000_000)) : 'n/a',
      weight: String(draw(row, 22, 10_000_000) / 1000),
      price: (draw(row, 23, 10_000_000) / 100).toFixed(2),
      seen: new Date((FIRST_SECOND + draw(row, 24, SECONDS)) * 1000).toISOString().slice(0, 19).replace('T', ' '),
      active: draw(row, 25, 2) ? 'true' : 'false',
    }));
  },
};

export function dataPath(name, count, extension) {
  mkdirSync(FOLDER, { recursive: true });
  return `${FOLDER}${name}-${count}.${extension}`;
}

/** The path of a table's Arrow file, which is made if it is not there. */
export function tableFile(name, count) {
  const path = dataPath(name, count, 'arrow');
  if (!existsSync(path)) writeFileSync(path, arrow.tableToIPC(TABLES[name](count), 'file'));
  return path;
}

export function loadTable(name, count) {
  return arrow.tableFromIPC(readFileSync(tableFile(name, count)));
}

/** The path of a table as a file of text, which flinthead writes if it is not there. */
export async function textFile(name, count, extension) {
  const path = dataPath(name, count, extension);
  if (!existsSync(path)) await (await import('../dist/node/index.js')).writeTable(loadTable(name, count), path);
  return path;
}
