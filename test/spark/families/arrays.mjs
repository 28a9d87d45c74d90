import { calls, lines } from '../nested-columns.mjs';

export { columns } from '../nested-columns.mjs';

export const groups = [
  {
    expressions: [
      ...calls('array_size array_distinct array_min array_max sort_array array_sort', [
        'a',
        'r',
        'ps',
        'NULL',
        'm',
        'array(m)',
      ]),
      ...calls('array_contains array_position array_remove array_append array_prepend', [
        'a, i',
        'r, d',
        'ps, p',
        'w, "a"',
        'array(1, NULL, 3), i',
        'a, d',
        'c, i',
        'c, 1.0',
        'a, k',
        'a, NULL',
        'NULL, i',
        'array(), i',
        'array(m), m',
        'ps, named_struct("u", i, "v", k)',
      ]),
      ...calls('array_union array_intersect array_except arrays_overlap', [
        'a, b',
        'r, array(d)',
        'ps, array(p, q)',
        'array(1, 1, NULL), a',
        'a, l',
        'a, c',
        'a, w',
        'a, NULL',
        'array(), a',
        'transform(r, x -> array(x)), array(array(d))',
        'ps, array(named_struct("u", i, "v", k))',
      ]),
      ...lines(`
        typeof(array()) ; array(NULL) ; array(a, l) ; array(p, NULL, q) ; array(m, map()) ; array(i, true) ; array(i, d, 1.5)
        array_compact(ps) ; typeof(array_compact(NULL)) ; array_repeat(i, 2L) ; array_repeat(i, 2Y) ; array_position(NULL, NULL)
        get(a, i) ; get(aa, 1L) ; get(a, '1') ; get(a, NULL) ; get(NULL, 1) ; get(m, 1) ; get(a, 1.5)
        slice(a, i, j) ; slice(ps, -2, 5) ; slice(array(1, 2, 3), 2, abs(i)) ; slice(a, '1', 2L) ; slice(NULL, 1, 1) ; slice(a, 2, 2147483647) ; slice(a, -2147483648, 1)
        array_repeat(a, i) ; array_repeat('x', i) ; array_repeat(p, 2) ; string(array_repeat(NULL, 2)) ; array_repeat(i, '2') ; array_repeat(i, NULL)
        array_insert(a, i, j) ; array_insert(ps, -5, p) ; array_insert(array(1), 4, d) ; array_insert(a, 1L, 1) ; array_insert(a, NULL, 1) ; array_insert(a, 1Y, NULL) ; array_insert(a, '1', 1)
        flatten(aa) ; flatten(array(ps, ps)) ; flatten(a) ; flatten(NULL) ; flatten(array()) ; flatten(array(NULL))
        arrays_zip() ; arrays_zip(a) ; arrays_zip(a, array(1), ps.x) ; arrays_zip(a, NULL) ; arrays_zip(a, i) ; arrays_zip(A, named_struct('f', b).F)
        array_join(w, k) ; array_join(w, ',', k) ; array_join(a, '-') ; array_join(array('a', NULL), k, k) ; array_join(w, 1, 2) ; array_join(NULL, ',') ; array_join(aa, ',') ; array_join(array(), ',')
        sort_array(r, false) ; sort_array(aa, false) ; sort_array(ps, false) ; sort_array(w, NULL) ; sort_array(w, cast(NULL AS boolean)) ; sort_array(a, i > 0) ; sort_array(a, 'true')
        sequence(i, j) ; sequence(i, 4, j) ; sequence(1Y, 127Y, 100Y) ; sequence(i, 3L) ; sequence(i, 2.0) ; sequence(i, NULL) ; sequence(NULL, NULL) ; sequence(1, '3') ; sequence(9223372036854775806L, 9223372036854775807L)
        concat(a, l, b) ; concat(a, w) ; concat(a, NULL) ; concat(aa, array(a)) ; concat(a, k) ; reverse(ps)
        size(array_distinct(transform(sequence(1, 40 + i), x -> x % 23))) ; array_except(sequence(1, 20), sequence(i, 17))
      `),
    ],
  },
  {
    modes: [{}, { ansi: true }],
    expressions: [
      ...calls('size', ['a', 'm', 'NULL', 'k']),
      ...calls('element_at try_element_at', [
        'a, i',
        'ps, -1',
        'a, 1L',
        'a, 1Y',
        'a, "1"',
        'a, NULL',
        'NULL, 1',
        'array(1, NULL), i',
      ]),
      ...lines(`
        array(i, k) ; array(i, 1F) ; array_contains(a, 1F) ; array_contains(w, i) ; array_append(w, i) ; array_union(a, array(1F)) ; array_join(a, ',') ; sequence(1, '3')
        slice(a, 1, 4 div i) ; array_insert(a, 4 div i, 1) ; array_append(a, 4 div i) ; array_repeat(4 div i, j) ; array_contains(a, 4 div i) ; concat(a, array(4 div i))
      `),
    ],
  },
];
