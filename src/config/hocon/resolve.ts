// Merges objects and resolves substitutions. A value is resolved only as deep as is needed, so that an object's fields
// may name each other.
import { quoteName } from '../../types/errors.js';
import { checkDepth, checkSize, type Node, TextError } from '../common/tree.js';
import type { Concatenation, Definition, ListSyntax, ObjectSyntax, Resolved, Substitution, Syntax } from './syntax.js';

export interface Surroundings {
  readonly environment: Readonly<Record<string, string | undefined>> | undefined;
  warn(place: { readonly at: number }, message: string): void;
}

const CHARACTERS_PER_VALUE = 16;
const KIND_NAMES = { scalar: 'text', list: 'a list', object: 'an object' };

class Resolver {
  /** Undefined stands for a `${?name}` that found nothing. */
  private readonly resolved = new Map<Syntax | readonly Definition[], Resolved | undefined>();
  private readonly underway = new Set<Definition>();
  private readonly expanding = new Set<Resolved>();
  private depth = 0;
  private work = 0;

  constructor(
    private readonly root: Resolved,
    private readonly surroundings: Surroundings,
  ) {}

  expand(value: Resolved, at: number): Node {
    this.spend(1, at);
    if (value.kind === 'scalar') return { ...value, at };
    if (this.expanding.has(value)) throw new TextError(at, 'This value holds itself, through a substitution.');
    this.expanding.add(value);
    const node = this.deeper(at, () =>
      value.kind === 'list' ? this.expandList(value, at) : this.expandObject(value, at),
    );
    this.expanding.delete(value);
    return node;
  }

  private expandList({ items }: ListSyntax, at: number): Node {
    this.spend(items.length, at);
    const nodes = items.flatMap((item) => {
      const value = this.resolve(item);
      return value ? [this.expand(value, item.at)] : [];
    });
    return { kind: 'list', at, items: nodes };
  }

  private expandObject(object: ObjectSyntax, at: number): Node {
    this.spend(object.fields.size, at);
    const fields = new Map<string, Node>();
    for (const [key, definitions] of object.fields) {
      const value = this.field(definitions);
      if (value) fields.set(key, this.expand(value, definitions[definitions.length - 1].at));
    }
    return { kind: 'object', at, fields };
  }

  /** A few lines of substitutions can stand for billions of values. */
  private spend(values: number, at: number): void {
    checkSize((this.work += values), at);
  }

  private deeper<T>(at: number, work: () => T): T {
    checkDepth(this.depth++, at);
    const result = work();
    this.depth--;
    return result;
  }

  private resolve(syntax: Syntax): Resolved | undefined {
    if (syntax.kind !== 'substitution' && syntax.kind !== 'concatenation') return syntax;
    if (this.resolved.has(syntax)) return this.resolved.get(syntax);
    const value = this.deeper(syntax.at, () =>
      syntax.kind === 'substitution' ? this.substitute(syntax) : this.concatenate(syntax),
    );
    this.resolved.set(syntax, value);
    return value;
  }

  /** A key that is named within its own definition stands for the definitions before that one. */
  private field(definitions: readonly Definition[]): Resolved | undefined {
    if (this.resolved.has(definitions)) return this.resolved.get(definitions);
    this.spend(definitions.length, definitions[0].at);
    const own = definitions.findIndex((definition) => this.underway.has(definition));
    if (own >= 0) return this.combine(definitions.slice(0, own));
    const value = this.combine(definitions);
    this.resolved.set(definitions, value);
    return value;
  }

  /** From the last definition back, for as long as they are objects or appends. Those that are hidden are never resolved. */
  private combine(definitions: readonly Definition[]): Resolved | undefined {
    const objects: ObjectSyntax[] = [];
    const appended: Syntax[] = [];
    let base: Resolved | undefined;
    for (const definition of definitions.toReversed()) {
      if (definition.appends && objects.length) break;
      if (definition.appends) {
        appended.push(definition.value);
        continue;
      }
      this.underway.add(definition);
      base = this.resolve(definition.value);
      this.underway.delete(definition);
      if (base?.kind === 'object' && appended.length === 0) objects.push(base);
      else if (base) break;
    }
    if (objects.length) return this.merge(objects.reverse());
    if (appended.length === 0) return base;
    const [{ at }] = appended.reverse();
    if (base && base.kind !== 'list')
      throw new TextError(at, `+= adds to a list, but this key holds ${KIND_NAMES[base.kind]}.`);
    return this.chain([base ?? { kind: 'list', at, items: [] }, { kind: 'list', at, items: appended }]);
  }

  private merge(objects: readonly ObjectSyntax[]): ObjectSyntax {
    if (objects.length === 1) return objects[0];
    const fields = new Map<string, Set<Definition>>();
    for (const object of objects) {
      for (const [key, definitions] of object.fields) {
        this.spend(definitions.length, object.at);
        const all = fields.get(key) ?? new Set();
        fields.set(key, all);
        // `a = ${a} { … }` brings the earlier definitions in again. Each counts once, at its last place.
        for (const definition of definitions) all.delete(definition);
        for (const definition of definitions) all.add(definition);
      }
    }
    return { kind: 'object', at: objects[0].at, fields: new Map(Array.from(fields, ([key, all]) => [key, [...all]])) };
  }

  private chain(lists: readonly ListSyntax[]): ListSyntax {
    for (const { items, at } of lists) this.spend(items.length, at);
    return { ...lists[0], items: lists.flatMap(({ items }) => items) };
  }

  private concatenate({ at, parts }: Concatenation): Resolved | undefined {
    const values = parts.map(({ value }) => this.resolve(value));
    const present = values.filter((value) => value !== undefined);
    const odd = values.findIndex((value) => value && value.kind !== present[0].kind);
    if (odd >= 0) {
      const kinds = [present[0], values[odd] as Resolved].map(({ kind }) => KIND_NAMES[kind]).join(' and ');
      throw new TextError(
        parts[odd].value.at,
        `A value cannot join ${kinds}. Put text that holds brackets in double quotes.`,
      );
    }
    if (present[0]?.kind === 'object') return this.merge(present as ObjectSyntax[]);
    if (present[0]?.kind === 'list') return this.chain(present as ListSyntax[]);
    const texts = values.map(
      (value, index) => parts[index].space + (value?.kind === 'scalar' ? String(value.value) : ''),
    );
    for (const text of texts) this.spend(text.length / CHARACTERS_PER_VALUE, at);
    return present.length || texts.some(Boolean) ? { kind: 'scalar', at, value: texts.join('') } : undefined;
  }

  private substitute(substitution: Substitution): Resolved | undefined {
    let value: Resolved | undefined = this.root;
    for (const key of substitution.path) {
      const definitions: readonly Definition[] | undefined =
        value?.kind === 'object' ? value.fields.get(key) : undefined;
      value = definitions && this.field(definitions);
    }
    return value ?? this.fromEnvironment(substitution);
  }

  private fromEnvironment({ at, path, isOptional }: Substitution): Resolved | undefined {
    const { environment, warn } = this.surroundings;
    const name = path.join('.');
    const value = environment && Object.hasOwn(environment, name) ? environment[name] : undefined;
    if (value !== undefined) return { kind: 'scalar', at, value };
    const isInFile = this.root.kind === 'object' && this.root.fields.has(path[0]);
    const unread = environment || isInFile ? '' : ' Environment variables are read only when that is asked for.';
    const message = `${quoteName(name)} is not defined${isInFile ? ', or only through itself' : ''}.${unread}`;
    if (!isOptional) throw new TextError(at, message);
    if (unread) warn({ at }, message);
    return undefined;
  }
}

export function resolveHocon(root: Resolved, surroundings: Surroundings): Node {
  return new Resolver(root, surroundings).expand(root, root.at);
}
