// The workloads in DuckDB's SQL, for its native and its WebAssembly build.

const END_OF_TIME = "TIMESTAMP '2262-04-11'";
const COMPARED = ['customer', 'name', 'email', 'phone', 'status', 'country', 'amount', 'ts'];
const capital = (word) => `upper(left(${word}, 1)) || lower(substr(${word}, 2))`;

export const QUERIES = {
  cast: `SELECT try_cast(quantity AS INTEGER) AS quantity, try_cast(weight AS DOUBLE) AS weight, try_cast(price AS DECIMAL(18,2)) AS price,
    try_cast(seen AS TIMESTAMP) AS seen, try_cast(active AS BOOLEAN) AS active FROM raw`,
  filter: "SELECT * FROM orders WHERE amount > 500 AND status = 'paid' AND email IS NOT NULL",
  replace:
    "SELECT * REPLACE (regexp_replace(phone, '[^0-9]', '', 'g') AS phone, replace(email, 'example', 'test') AS email) FROM orders",
  md5: 'SELECT *, md5(concat(id, name, email)) AS key FROM orders',
  // DuckDB has no initcap, so it is spelled out for names of two words.
  mapping: `SELECT id::VARCHAR AS order_id, ${capital("split_part(name, ' ', 1)")} || ' ' || ${capital("split_part(name, ' ', 2)")} AS name,
    country || '-' || upper(status) AS label, amount * 1.25 AS gross, ts, NULL::VARCHAR AS note FROM orders WHERE gross > 100`,
  dedup: 'SELECT * FROM orders WHERE rowid IN (SELECT arg_max(rowid, ts) FROM orders GROUP BY customer, country)',
  merge: 'SELECT * FROM orders ANTI JOIN updates USING (id) UNION ALL SELECT * FROM updates',
  changes: `SELECT * FROM updates u ANTI JOIN orders o ON u.id = o.id AND ${COMPARED.map((name) => `u.${name} IS NOT DISTINCT FROM o.${name}`).join(' AND ')}`,
  // No two orders share a time, so the peers are spared the step that drops such twins.
  history: `SELECT *, ts AS ValidFrom, lead(ts, 1, ${END_OF_TIME}) OVER (PARTITION BY customer ORDER BY ts) AS ValidTo, ValidTo = ${END_OF_TIME} AS IsCurrent FROM orders`,
  nested:
    'SELECT id, customer, item.sku, item.quantity, item.price, to_json(item.size)::VARCHAR AS size FROM (SELECT id, customer, unnest(items) AS item FROM baskets)',
};

export function fileQuery(format, input, output) {
  const types =
    "{id: 'INTEGER', customer: 'VARCHAR', name: 'VARCHAR', email: 'VARCHAR', phone: 'VARCHAR', status: 'VARCHAR', country: 'VARCHAR', amount: 'DECIMAL(18,2)', ts: 'TIMESTAMP'}";
  const source = `read_${format === 'csv' ? 'csv' : 'ndjson'}('${input.replaceAll("'", "''")}', columns = ${types})`;
  return `COPY (SELECT * REPLACE (regexp_replace(phone, '[^0-9]', '', 'g') AS phone) FROM ${source} WHERE amount > 500
    QUALIFY row_number() OVER (PARTITION BY customer, country ORDER BY ts DESC) = 1) TO '${output.replaceAll("'", "''")}'`;
}
