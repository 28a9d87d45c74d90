export const whole = (value) =>
  value === undefined ? '' : value < 10 ? value.toFixed(1) : Math.round(value).toLocaleString('en');
export const times = (ratio) => (Number.isFinite(ratio) ? `${ratio.toFixed(ratio < 3 ? 2 : 1)}×` : '');

/** A Markdown table with its numbers to the right, padded so that it reads in a terminal too. */
export function table(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => String(row[column]).length)));
  const line = (cells) =>
    `| ${cells.map((cell, column) => String(cell)[column ? 'padStart' : 'padEnd'](widths[column])).join(' | ')} |`;
  return [
    line(header),
    line(widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'))),
    ...rows.map(line),
  ].join('\n');
}

export function progress(text) {
  process.stderr.write(`${text}\n`);
}
