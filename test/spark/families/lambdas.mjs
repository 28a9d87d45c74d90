import { lines } from '../nested-columns.mjs';

export { columns } from '../nested-columns.mjs';

export const groups = [
  {
    expressions: lines(`
      transform(a, x -> 1) ; transform(a, i) ; string(transform(a, x -> NULL)) ; transform(NULL, x -> x) ; transform(m, x -> x) ; transform(a, (x, y, z) -> x) ; transform(a, (x, X) -> x) ; transform(x -> x, a)
      transform(a, X -> x + i) ; transform(array(1, 2), (x, z) -> x * z + i) ; transform(ps, p -> p.x + q.x) ; transform(a, x -> struct(x, i)) ; transform(a, x -> b) ; transform(aa, x -> arrays_zip(x, a))
      transform(a, x -> transform(b, y -> x * y + size(a))) ; transform(aa, x -> transform(x, x -> x + 1)) ; transform(aa, x -> transform(x, (y, z) -> x[z] + a[y]))
      transform(a, (x, z) -> if(z > 0, a[z - 1], -9)) ; transform(w, x -> m[x]) ; transform(a, x -> array_position(b, x)) ; filter(a, x -> array_contains(array_compact(b), x)) ; filter(w, x -> map_contains_key(m, x))
      filter(a, x -> x) ; filter(a, x -> NULL) ; filter(a, x -> 'true') ; filter(a, true) ; filter(aa, (x, z) -> size(x) > z) ; filter(NULL, x -> true)
      exists(a, x -> x > i) ; exists(a, x -> NULL) ; exists(a, (x, y) -> true) ; forall(a, x -> x > i) ; forall(aa, x -> exists(x, y -> y = i)) ; exists(w, x -> int(x) > 1) ; forall(w, x -> int(x) > 1)
      aggregate(a, 0, (s, x) -> s * 2 + nvl(x, i)) ; aggregate(a, i, (s, x) -> x, s -> nvl(s, j)) ; aggregate(l, 0, (s, x) -> s + x) ; aggregate(a, 0L, (s, x) -> x) ; aggregate(a, NULL, (s, x) -> x) ; aggregate(a, 0, (s, x) -> NULL) ; aggregate(a, 0, (s, x) -> 1, s -> 5)
      aggregate(a, b, (s, x) -> array_append(s, x)) ; aggregate(a, array(), (s, x) -> array(x)) ; aggregate(ps, p, (s, x) -> named_struct('u', s.x + x.x, 'v', x.y)) ; aggregate(c, 0.0, (s, x) -> s + x) ; aggregate(a, 0, s -> s)
      reduce(aa, 0, (s, x) -> s + aggregate(x, i, (t, y) -> t + nvl(y, s))) ; aggregate(sequence(1, 70 + 30 * i), '', (s, x) -> md5(concat(s, x, k)))
      zip_with(a, w, (x, y) -> struct(x, y, i)) ; zip_with(array(1), b, (x, y) -> x + y) ; zip_with(a, NULL, (x, y) -> x) ; zip_with(a, b, x -> x)
      array_sort(a, (x, y) -> y - x) ; array_sort(a, (x, y) -> 1L) ; array_sort(a, (x, y) -> NULL) ; array_sort(a, (x, y) -> -1) ; array_sort(ps, (x, y) -> if(x.x < y.x, -1, 1)) ; array_sort(w, (x, y) -> if(length(x) > length(y), 1, -1)) ; array_sort(array(m, n), (x, y) -> size(x) - size(y))
      array_sort(sequence(1, 25), (x, y) -> pmod(x * 7 + y * i, 3) - 1)[7] ; md5(string(array_sort(sequence(1, 100 + 20 * i), (x, y) -> x * 37 % 11 - y * 37 % 11)))
      transform_keys(m, (x, y) -> y) ; transform_keys(o, (x, y) -> x * -0D) ; transform_keys(m, (x, y) -> m) ; transform_keys(m, x -> x) ; transform_values(m, (x, y) -> array(y, n[x])) ; transform_values(NULL, (x, y) -> 1) ; map_filter(m, (x, y) -> y > i) ; map_filter(m, (x, y) -> y)
      map_zip_with(m, n, (z, x, y) -> struct(z, x, y)) ; map_zip_with(o, map(1L, d), (z, x, y) -> y) ; map_zip_with(m, o, (z, x, y) -> z) ; map_zip_with(m, map(), (z, x, y) -> x) ; map_zip_with(m, NULL, (z, x, y) -> x) ; map_zip_with(o, map(1.5, 1), (z, x, y) -> y)
    `),
  },
  {
    modes: [{ ansi: true }],
    expressions: lines(`
      transform(a, x -> 6 div x) ; transform(a, x -> 6 div i) ; transform(a, x -> if(x = 0, 0, 6 div x)) ; transform(a, x -> b[x]) ; filter(a, x -> x != 0 AND 6 div x > 1) ; filter(a, x -> 'true')
      exists(a, x -> 6 div x > 1) ; forall(a, x -> 6 div x > 1) ; aggregate(a, 6 div i, (s, x) -> s div x) ; aggregate(a, 0, (s, x) -> s, s -> 6 div i) ; aggregate(a, 0L, (s, x) -> x)
      zip_with(a, array(6 div i), (x, y) -> y) ; array_sort(b, (x, y) -> int(6 div i)) ; map_zip_with(m, o, (z, x, y) -> z) ; map_zip_with(m, n, (z, x, y) -> x div y)
    `),
  },
];
