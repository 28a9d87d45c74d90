import { lines } from '../nested-columns.mjs';

export { columns } from '../nested-columns.mjs';

export const groups = [
  {
    modes: [{}, { ansi: true }],
    expressions: lines(`
      a = b ; a < b ; a <=> b ; r >= array(d) ; aa > array(a) ; a = l ; a = w ; a = c ; a < r ; a = NULL ; a = array() ; m = n ; m <=> NULL ; array(m) = array(n)
      p = q ; p <= q ; p = (i, k) ; p = (1L, 'a') ; p = named_struct('x', 1L, 'y', 'a') ; p < named_struct('X', d, 'Y', k) ; ps = array((i, k)) ; p = struct(i)
      a IN (b, array(1), NULL) ; a IN (l) ; a IN (w) ; p IN (q, (1, 'a')) ; (i, k) IN ((1, 'a'), (2, NULL)) ; (i, j) IN ((1L, 2), (0, 0)) ; (i, k) NOT IN (p, q) ; m IN (n) ; a BETWEEN b AND array(3)
      b IN (array(0), array(1), array(2), array(3), array(4), array(-1), array(-2), array(), array(NULL))
      coalesce(a, l) ; coalesce(a, w) ; coalesce(a, c) ; coalesce(m, o) ; coalesce(o, map(1.5, 2)) ; coalesce(p, (i, k)) ; coalesce(p, named_struct('X', d, 'y', 1)) ; if(i > 0, m, map()) ; nullif(a, b) ; greatest(p, q) ; least(a, l) ; least(a, w) ; greatest(m, n)
      cast(a AS array<string>) ; cast(w AS array<int>) ; try_cast(w AS array<int>) ; cast(r AS array<tinyint>) ; try_cast(r AS array<int>) ; cast(aa AS array<string>) ; cast(a AS array<date>) ; cast(a AS int)
      cast(m AS map<int,int>) ; try_cast(m AS map<int,int>) ; cast(o AS map<string,int>) ; cast(o AS map<boolean,string>) ; cast(o AS map<tinyint,string>) ; try_cast(o AS map<bigint,int>) ; cast(m AS array<struct<k:string,v:int>>)
      cast(p AS struct<u:string,v:int>) ; try_cast(ps AS array<struct<u:double,v:int>>) ; cast(p AS struct<u:int>) ; string(m) ; string(ps) ; string(struct(r, c, o, NULL)) ; string(array(X'41', NULL))
    `),
  },
];
