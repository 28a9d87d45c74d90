export function loop(values, body, columns) {
  const results = new Array(values.length);
  for (let row = 0; row < values.length; row++) results[row] = body(values[row], row, columns);
  return results;
}
