import { didYouMean, FlintheadError, quoteName } from './errors.js';

interface Named {
  readonly name: string;
}

const indexes = new WeakMap<readonly Named[], Map<string, Named[]>>();

/** The items whose name is this one but for case. Each list is indexed once, since schemas may be wide. */
function alike<T extends Named>(items: readonly T[], name: string): readonly T[] {
  let index = indexes.get(items);
  if (!index) {
    index = new Map();
    for (const item of items) {
      const key = item.name.toLowerCase();
      if (!index.get(key)?.push(item)) index.set(key, [item]);
    }
    indexes.set(items, index);
  }
  return (index.get(name.toLowerCase()) ?? []) as T[];
}

/** Finds by exact name, else without regard to case where that is unique. */
export function findNamed<T extends Named>(items: readonly T[], name: string): T | undefined {
  const candidates = alike(items, name);
  const exact = candidates.filter((item) => item.name === name);
  const found = exact.length ? exact : candidates;
  if (found.length <= 1) return found.at(0);
  const names = found.map((item) => quoteName(item.name)).join(' or ');
  throw new FlintheadError(
    'AMBIGUOUS_REFERENCE',
    `${quoteName(name)} could mean ${names}. Spell it exactly, or rename one.`,
  );
}

export function unknownColumn(name: string, columns: readonly Named[], owner = 'There is'): FlintheadError {
  const hint = didYouMean(
    name,
    columns.map((column) => column.name),
  );
  return new FlintheadError('UNRESOLVED_COLUMN', `${owner} no column ${quoteName(name)}.${hint}`);
}

export function requireColumn<T extends Named>(columns: readonly T[], name: string, owner?: string): T {
  const column = findNamed(columns, name);
  if (!column) throw unknownColumn(name, columns, owner);
  return column;
}

/** A name as SQL takes it, whatever it holds. */
export const backticked = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** The same, but a plain name stays bare. */
export const backtickedIfNeeded = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : backticked(name));
