import { calls, lines } from '../nested-columns.mjs';

export { columns } from '../nested-columns.mjs';

export const groups = [
  {
    expressions: [
      ...calls('map_keys map_values map_entries', ['m', 'a']),
      ...calls('typeof', [
        'map()',
        'map_keys(NULL)',
        'map_entries(map())',
        'map_from_arrays(NULL, a)',
        'map_from_arrays(array(), array())',
      ]),
      ...lines(`
        map(-0D, 1) ; map_from_arrays(array(-0D), array(1)) ; map_from_arrays(array(d), array(1)) ; map_concat(map(d, 1), map(9D, 2)) ; map_concat(map(d, 1)) ; map_from_entries(array(struct(array(d), i))) ; map_zip_with(map(d, 1), map(0D, 2), (z, x, y) -> y) ; transform(r, x -> map(nvl(x, 1), 1))
map(i) ; map(k, i, 'a', d) ; map(d, 1) ; map(d, 1, 0D, 2) ; map(array(d), 1) ; map(array(d), 1, array(0D), 2) ; map(p, a) ; map(m, 1) ; map(NULL, 1) ; map(1, NULL) ; map(1, i, 'x', k) ; map(1, a, 2, i)
        map_from_arrays(a, b) ; map_from_arrays(array_distinct(array_compact(w)), array_distinct(array_compact(w))) ; map_from_arrays(array(1, 2), b)
        map_from_entries(ps) ; map_from_entries(array(p, q)) ; map_from_entries(a) ; map_from_entries(NULL) ; map_from_entries(array(struct(d, i)))
        map_concat() ; map_concat(m) ; map_concat(m, n) ; map_concat(m, map('z', d), map()) ; map_concat(m, o) ; map_concat(m, NULL) ; map_concat(NULL) ; map_concat(m, a)
      `),
    ],
  },
  {
    modes: [{}, { ansi: true }],
    expressions: [
      ...calls('element_at try_element_at map_contains_key', [
        'm, k',
        'o, i',
        'o, 1L',
        'o, d',
        'o, 1.0',
        'o, "1"',
        'm, 7',
        'm, NULL',
        'map(), 1',
        'map(0D, 1, double("NaN"), 2), d',
        'map(array(1), 2), b',
      ]),
      ...lines(`
        m[k] ; m[7] ; m[NULL] ; m.a ; o[i] ; o['1'] ; o[1L] ; o[d] ; o[1.5] ; o[true] ; o.x ; map()[1] ; map(1L, 2)[i] ; map(named_struct('x', 1, 'y', 'a'), 1)[p]
        a[i] ; a[1L] ; a[4294967296L] ; a['1'] ; a[1.0] ; a[NULL] ; aa[i][j] ; ps[i].y ; ps['y'] ; ps.X ; p['X'] ; p[k] ; p[0] ; k[0] ; NULL[0] ; NULL.x ; array(ps).x ; a.x
        struct() ; struct(p.x, ps.y, m.a, a[0], i + 1, I, cast(i AS string)) ; struct(p.*, q.*).x ; named_struct() ; named_struct('a') ; named_struct(k, 1) ; named_struct(NULL, 1) ; named_struct(1, 1) ; named_struct(concat('a', 'b'), NULL) ; (i, k)
      `),
    ],
  },
];
