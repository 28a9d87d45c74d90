const [WIDTH, LEFT, TOP, ROW, BAR] = [720, 80, 44, 50, 10];
const COLOURS = ['#d9480f', '#adb5bd', '#74a9cf', '#2b5d8a'];

/** Bars of milliseconds as SVG. Each workload has its own scale, so that its slowest bar is full. */
export function barChart(legend, groups) {
  const text = (x, y, words, more = '') => `<text x="${x}" y="${y}" ${more}>${words}</text>`;
  const bar = (x, y, width, series) =>
    `<rect x="${x}" y="${y}" width="${width}" height="${BAR - 1}" rx="2" fill="${COLOURS[series]}"/>`;
  const keys = legend.flatMap((name, series) => [
    bar(LEFT + 150 * series, 14, 14, series),
    text(LEFT + 150 * series + 20, 23, name),
  ]);
  const bars = groups.flatMap(([label, values], group) => {
    const top = TOP + ROW * group;
    const lengths = values.map((value) => Math.round((value / Math.max(...values)) * (WIDTH - LEFT - 70)));
    return [
      text(LEFT - 10, top + 24, label, 'text-anchor="end"'),
      ...values.flatMap((value, series) => [
        bar(LEFT, top + BAR * series, lengths[series], series),
        text(LEFT + lengths[series] + 5, top + BAR * series + 8, `${Math.round(value)} ms`, 'font-size="9"'),
      ]),
    ];
  });
  const height = TOP + ROW * groups.length;
  const open = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="13" fill="#212529">`;
  return `${[open, `<rect width="${WIDTH}" height="${height}" rx="8" fill="#fff"/>`, ...keys, ...bars, '</svg>'].join('\n')}\n`;
}
