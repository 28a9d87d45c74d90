// YAML 1.2, with merge keys. An alias shares its anchor's node, so only `toData` writes it out, and that has a limit.
import { isAlias, isMap, isScalar, type ParsedNode, parseDocument, type Scalar, type YAMLMap } from 'yaml';
import { quoteName } from '../types/errors.js';
import { checkDepth, checkSize, type Node, numberNode, TextError } from './common/tree.js';

/** A word such as `True` keeps its spelling too, since a string may be wanted. */
function scalarNode({ value, source }: Scalar.Parsed, at: number): Node {
  if (typeof value === 'number') return numberNode(source, at);
  return {
    kind: 'scalar',
    at,
    value: value === null || (typeof value === 'boolean' && String(value) === source) ? value : source,
  };
}

class Converter {
  private readonly anchors = new Map<string, Node>();
  private mergedCount = 0;

  convert(yaml: ParsedNode | null, near: number, depth: number): Node {
    if (!yaml) return { kind: 'scalar', at: near, value: null };
    const [at] = yaml.range;
    checkDepth(depth, at);
    if (isAlias(yaml)) {
      const anchored = this.anchors.get(yaml.source);
      if (anchored) return anchored;
      throw new TextError(
        at,
        `No anchor ${quoteName(yaml.source)} ends before this alias. Put text that starts with * in quotes.`,
      );
    }
    const node: Node = isScalar(yaml)
      ? scalarNode(yaml, at)
      : isMap(yaml)
        ? { kind: 'object', at, fields: this.fields(yaml, depth + 1) }
        : { kind: 'list', at, items: yaml.items.map((item) => this.convert(item, at, depth + 1)) };
    if (yaml.anchor) this.anchors.set(yaml.anchor, node);
    return node;
  }

  private fields({ items, range }: YAMLMap.Parsed, depth: number): Map<string, Node> {
    const fields = new Map<string, Node>();
    const written = new Set<string>();
    for (const { key, value } of items) {
      const keyNode = this.convert(key, range[0], depth);
      const at = key?.range[0] ?? range[0];
      if (keyNode.kind !== 'scalar') throw new TextError(at, 'A key must be text.');
      const name = isScalar(key) ? key.source : String(keyNode.value);
      const node = { ...this.convert(value, at, depth), at };
      if (written.has(name)) throw new TextError(at, `The key ${quoteName(name)} is given twice.`);
      written.add(name);
      if (name === '<<' && isScalar(key) && key.type === 'PLAIN') this.merge(node, fields);
      else fields.set(name, node);
    }
    return fields;
  }

  private merge(node: Node, fields: Map<string, Node>): void {
    for (const source of node.kind === 'list' ? node.items : [node]) {
      if (source.kind !== 'object') throw new TextError(node.at, '<< takes an object, or a list of them.');
      checkSize((this.mergedCount += 1 + source.fields.size), node.at);
      for (const [name, value] of source.fields) if (!fields.has(name)) fields.set(name, value);
    }
  }
}

const MESSAGES: Partial<Record<string, string>> = {
  MULTIPLE_DOCS: 'A pipeline file holds one YAML document, but a second starts here',
  RESOURCE_EXHAUSTION: 'Values nest too deep here',
};

export function readYaml(text: string): Node {
  // The package's own check of keys takes time by the square of their number.
  const options = { schema: 'core', resolveKnownTags: false, merge: false, uniqueKeys: false, prettyErrors: false };
  const { contents, errors, warnings } = parseDocument(text, options);
  const problem = errors.at(0) ?? warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (problem)
    throw new TextError(Math.min(problem.pos[0], text.length), `${MESSAGES[problem.code] ?? problem.message}.`);
  return new Converter().convert(contents, 0, 0);
}
