import { makeTable } from 'apache-arrow';
import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { evaluate, failureOf, selecting, valueOf } from '../support/run.mjs';
import { rowsOf } from '../support/tables.mjs';

const numbers = (length, first = 0) => makeTable({ n: Int32Array.from({ length }, (_, row) => first + row) });
const keeping = (filterCondition) => ({ type: 'FilterRecords', filterCondition });

test('seeded values depend on neither threads nor batches', async () => {
  const steps = [selecting('n', 'hash(rand(1), randn(2), uuid(3), randstr(3, 4)) AS h'), keeping('n % 997 = 0')];
  const batches = [0, 1, 2].map((part) => numbers(50_001, 50_001 * part));
  const whole = rowsOf(await transform(numbers(150_003), steps, { threads: 1 }));
  expect(rowsOf(await transform(batches[0].concat(...batches.slice(1)), steps, { threads: 3 }))).toEqual(whole);
  expect(new Set(whole.map(([, hash]) => hash)).size).toBe(151);
});

test('a row is numbered among those that reach its step', async () => {
  const steps = [
    selecting('n', 'int(monotonically_increasing_id()) AS before'),
    keeping('n % 20000 = 1'),
    selecting('before', 'int(monotonically_increasing_id()) AS after'),
    keeping('monotonically_increasing_id() != 1'),
  ];
  expect(rowsOf(await transform(numbers(70_000), steps))).toEqual([
    [1, 0],
    [40_001, 2],
    [60_001, 3],
  ]);
});

test('a branch gives a row the value that it has without the branch', async () => {
  const all = await evaluate(numbers(40), 'int(rand(5) * 1e6)');
  expect(await evaluate(numbers(40), 'if(n % 3 = 1, int(rand(5) * 1e6), null)', { ansi: true })).toEqual(
    all.map((value, row) => (row % 3 === 1 ? value : null)),
  );
});

test('every use of uuid, in every row and element, is a new one', async () => {
  const uuids = (
    await evaluate(numbers(50), 'array(array(uuid(null), uuid(null)), transform(array(1, 2), x -> uuid()))')
  ).flat(2);
  expect(new Set(uuids).size).toBe(200);
  for (const uuid of uuids) expect(uuid).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});

test('a random column keeps its values in later steps', async () => {
  const steps = [selecting('rand() AS r', 'rand() AS other'), keeping('r < 0.5'), selecting('r < 0.5 AND r != other')];
  const kept = rowsOf(await transform(numbers(1000), steps)).flat();
  expect(new Set(kept)).toEqual(new Set([true]));
  expect(Math.abs(kept.length - 500)).toBeLessThan(150);
});

test('a seed inside a lambda is refused', async () => {
  expect((await failureOf(valueOf('transform(array(1, 2), x -> rand(1))'))).code).toBe('UNSUPPORTED_FEATURE');
});
