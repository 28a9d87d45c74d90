import { tableToBytes } from 'flinthead';

export const FORMATS = {
  CSV: { format: 'csv' },
  'CSV for Excel': { format: 'csv', excel: true },
  JSON: { format: 'json' },
  'JSON Lines': { format: 'jsonl' },
  Parquet: { format: 'parquet' },
  Arrow: { format: 'arrow' },
};

/** The browser needs the URL for a while after the click. */
const URL_LIFE_MS = 60_000;

export async function download(table, stem, options) {
  const href = URL.createObjectURL(new Blob([await tableToBytes(table, options)]));
  Object.assign(document.createElement('a'), { href, download: `${stem}-result.${options.format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFE_MS);
}
