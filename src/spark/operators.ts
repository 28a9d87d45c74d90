// Each operator of a plan as one or a few queries. Most pass on all columns with `*`, which keeps the text linear.
import type { Aggregate, Attribute, KeyPair, Lookup, Plan, Scan, Union, Upsert } from '../plan/logical/plan.js';
import type { TableProvider } from '../plan/table-provider.js';
import type { Expression, Reference, Settings } from '../sql/expressions/expression.js';
import { at, unsupported } from '../types/errors.js';
import { aggregateSql, keySql, orderSql, overSql } from './aggregates.js';
import { ExpressionPrinter } from './expressions.js';
import { hasTwins, nameSql, stringSql } from './quote.js';
import { ColumnNames, type OutsideLookup, PLACEHOLDER, type Query, selectLines } from './statement.js';

export interface Surroundings {
  readonly settings: Settings;
  /** The table or view that holds each source. */
  readonly views: ReadonlyMap<TableProvider, string>;
  /** Whether the views' columns are read by position, whatever they are called. */
  readonly byPosition: boolean;
  /** The queries' names start with this. */
  readonly prefix: string;
}

type Operator = Exclude<Plan, Scan | Union>;

const LARGEST_LIMIT = 2 ** 31 - 1;

export class PlanPrinter {
  private readonly names = new ColumnNames();
  private readonly printer: ExpressionPrinter;
  private readonly viewNames: ReadonlySet<string>;
  private readonly queries: Query[] = [];
  private count = 0;
  private place: string | undefined;

  constructor(private readonly surroundings: Surroundings) {
    this.printer = new ExpressionPrinter((id) => this.names.use(id), surroundings.settings);
    this.viewNames = new Set(Array.from(surroundings.views.values(), (name) => name.toLowerCase()));
  }

  /** The plan's queries, each after those that it reads, and the lines that give its columns their names. */
  result(plan: Plan): { queries: readonly Query[]; ending: readonly string[] } {
    const last = this.print(plan);
    const items = plan.schema.map((column) => `${this.column(column)} AS ${nameSql(column.name)}`);
    const ending = items.length
      ? selectLines(items, `FROM ${last.name}`)
      : [`SELECT * EXCEPT (${PLACEHOLDER}) FROM ${this.select(last, []).name}`];
    return { queries: this.queries, ending };
  }

  private print(last: Plan): Query {
    const chain: Operator[] = [];
    let first = last;
    for (; 'input' in first; first = first.input) chain.push(first);
    let query = first.operator === 'scan' ? this.scan(first) : this.union(first);
    for (const plan of chain.reverse()) {
      const table = 'table' in plan ? this.print(plan.table) : query;
      this.place = plan.place;
      query = at(plan.place, () => this.operator(plan, query, table));
    }
    this.place = undefined;
    return query;
  }

  private column({ id }: Pick<Attribute, 'id'>): string {
    return this.names.use(id) as string;
  }

  private query(lines: readonly string[] | Query['lines'], lookup?: OutsideLookup): Query {
    let name;
    // A query must not hide a table of its name.
    do name = `${this.surroundings.prefix}${++this.count}`;
    while (this.viewNames.has(name));
    const query = { name, place: this.place, lookup, lines: typeof lines === 'function' ? lines : () => lines };
    this.queries.push(query);
    return query;
  }

  private select(input: Query, items: readonly string[], ...clauses: readonly string[]): Query {
    return this.query(selectLines(items, `FROM ${input.name}`, ...clauses));
  }

  private adding(input: Query, hint: string, value: string): [Query, name: string] {
    const name = this.names.fresh(hint);
    return [this.select(input, ['*', `${value} AS ${name}`]), name];
  }

  private scan({ provider, schema }: Scan): Query {
    const view = this.surroundings.views.get(provider);
    if (view === undefined)
      throw unsupported('A table without a name in Spark SQL', 'Name it, and give its schema in `tables`.');
    const names = schema.map((column) => this.names.declare(column));
    if (names.length && (this.surroundings.byPosition || hasTwins(schema)))
      return this.query([`SELECT * FROM ${nameSql(view)} AS renamed(${names.join(', ')})`]);
    const items = schema.map(({ name }, index) => `${nameSql(name)} AS ${names[index]}`);
    return this.query(selectLines(items, `FROM ${nameSql(view)}`));
  }

  private union({ inputs, schema }: Union): Query {
    const queries = inputs.map((input) => this.print(input));
    const names = schema.map((column) => this.names.declare(column));
    const lines = inputs.flatMap((input, place) => {
      const items = input.schema.map((column, index) => `${this.column(column)} AS ${names[index]}`);
      return [...(place ? ['UNION ALL'] : []), ...selectLines(items, `FROM ${queries[place].name}`)];
    });
    return this.query(lines);
  }

  /** Numbers the rows in the order of their partitions, which settles ties as the order of a table does. */
  private numbered(input: Query): [Query, name: string] {
    return this.adding(input, 'place', 'monotonically_increasing_id()');
  }

  private keys(keys: readonly Expression[]): string[] {
    return keys.map((key) => keySql(key, this.printer));
  }

  private firstOfEach(input: Query, keys: readonly Expression[], order: readonly string[]): Query {
    const [numbered, place] = this.numbered(input);
    const [ranked, rank] = this.adding(numbered, 'rank', `row_number() ${overSql(this.keys(keys), [...order, place])}`);
    return this.select(ranked, ['*'], `WHERE ${rank} = 1`);
  }

  private equalities(pairs: readonly KeyPair[], operator: '=' | '<=>'): string[] {
    return pairs.map(({ input, table }) => this.keys([input, table]).join(` ${operator} `));
  }

  private join(input: Query, how: string, table: Query, conditions: readonly string[], items = ['*']): Query {
    const on = conditions.map((condition, index) => `  ${index ? 'AND' : 'ON'} ${condition}`);
    return this.query([...selectLines(items, `FROM ${input.name} ${how} JOIN ${table.name}`), ...on]);
  }

  /** A full join reads each side once, and gives an input row once for each row that it matches. */
  private upsert(plan: Upsert, input: Query, table: Query): Query {
    const keys = plan.keys.map((key) => key.input);
    const [counted, copies] = this.adding(input, 'copies', `count(1) ${overSql(this.keys(keys), [])}`);
    const shown = `CAST(struct(${keys.map((key) => this.printer.print(key)).join(', ')}) AS STRING)`;
    const message = `concat(${stringSql(`${plan.place}: Two input rows have the key `)}, ${shown}, '. Keep one first.')`;
    const checked = this.select(counted, ['*'], `WHERE IF(${copies} = 1, TRUE, raise_error(${message}))`);
    const items = plan.schema.map((column, index) => {
      const [old, given] = [plan.table, plan.input].map(({ schema }) => this.column(schema[index]));
      return `IF(${copies} IS NULL, ${old}, ${given}) AS ${this.names.declare(column)}`;
    });
    return this.join(checked, 'FULL', table, this.equalities(plan.keys, '<=>'), items);
  }

  /** Later expressions may be built on a grouping as it was written, and so read the first row of a group. */
  private aggregate(plan: Aggregate, input: Query): Query {
    const keys = new Set(plan.keys.map((key) => this.column(key as Reference)));
    const calls = plan.calls.map(
      (call) => `${aggregateSql(call, this.printer)} AS ${this.names.declare({ ...call.result, name: call.name })}`,
    );
    const { clock } = this.names;
    return this.query(() => {
      const read = new Set(plan.input.schema.flatMap(({ id }) => this.names.usedAfter(id, clock) ?? []));
      const firsts = [...read].filter((name) => !keys.has(name)).map((name) => `first(${name}) AS ${name}`);
      const grouping = keys.size ? [`GROUP BY ${[...keys].join(', ')}`] : [];
      return selectLines([...keys, ...firsts, ...calls], `FROM ${input.name}`, ...grouping);
    });
  }

  private lookup(plan: Lookup, input: Query): Query {
    const kept = plan.schema.filter(({ id }) => id !== plan.result).map((column) => this.column(column));
    const args = plan.args.map((_, index) => `argument${index}`);
    const given = plan.args.map((column, index) => `${this.column(column)} AS ${args[index]}`);
    const found = this.names.declare({ id: plan.result, name: 'found' });
    return this.query(selectLines([...new Set(kept), ...given], `FROM ${input.name}`), {
      step: plan.alone(args, found),
      args,
      found,
    });
  }

  private operator(plan: Operator, input: Query, table: Query): Query {
    const { printer, names } = this;
    switch (plan.operator) {
      case 'project': {
        const items = plan.computed.map((column) => `${printer.print(column.expression)} AS ${names.declare(column)}`);
        return items.length ? this.select(input, ['*', ...items]) : input;
      }
      case 'filter':
        return this.select(input, ['*'], `WHERE ${printer.print(plan.condition)}`);
      case 'explode': {
        const { name, args, columns } = plan.generation;
        const call = `${name}(${args.map((arg) => printer.print(arg)).join(', ')})`;
        return this.select(input, ['*', `${call} AS (${columns.map((column) => names.declare(column)).join(', ')})`]);
      }
      case 'window': {
        const items = plan.calls.map(
          (call) => `${aggregateSql(call, printer)} AS ${names.declare({ ...call.result, name: call.name })}`,
        );
        return this.select(input, ['*', ...items]);
      }
      case 'limit':
        if (plan.count > LARGEST_LIMIT) throw unsupported(`A limit above ${LARGEST_LIMIT} in Spark SQL`);
        return this.select(input, ['*'], `LIMIT ${plan.count}`);
      case 'sort': {
        const [numbered, place] = this.numbered(input);
        // A literal orders nothing, and Spark would take a number for a column's position.
        const keys = plan.keys.filter(({ expression }) => expression.kind !== 'literal');
        return this.select(numbered, ['*'], `ORDER BY ${[...orderSql(keys, printer), place].join(', ')}`);
      }
      case 'one-per-key':
        return this.firstOfEach(
          input,
          plan.keys,
          plan.greatest ? [`${printer.print(plan.greatest)} DESC NULLS LAST`] : [],
        );
      case 'timeline': {
        const time = printer.print(plan.time);
        const next = `lead(${time}) ${overSql(this.keys(plan.keys), [time])} AS ${names.declare({ id: plan.next, name: 'next' })}`;
        return this.select(this.firstOfEach(input, [...plan.keys, plan.time], []), ['*', next]);
      }
      case 'join':
        return this.join(input, plan.how.toUpperCase(), table, this.equalities(plan.keys, '='));
      case 'semi-join': {
        const conditions = [...this.equalities(plan.keys, '='), ...this.equalities(plan.alsoEqual, '<=>')];
        return this.join(input, plan.anti ? 'LEFT ANTI' : 'LEFT SEMI', table, conditions);
      }
      case 'upsert':
        return this.upsert(plan, input, table);
      case 'aggregate':
        return this.aggregate(plan, input);
      case 'lookup':
        return this.lookup(plan, input);
      case 'number-rows':
        return input;
    }
  }
}
