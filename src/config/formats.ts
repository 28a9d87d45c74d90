import { FlintheadError } from '../types/errors.js';
import type { Surroundings } from './hocon/resolve.js';
import { readJson } from './json.js';
import type { PipelineText } from './text.js';
import type { Node } from './common/tree.js';

export type PipelineFormat = 'json' | 'yaml' | 'hocon';

const READERS: Record<PipelineFormat, (text: string, surroundings: Surroundings) => Node | Promise<Node>> = {
  json: readJson,
  yaml: async (text) => (await import('./yaml.js')).readYaml(text),
  hocon: async (text, surroundings) => (await import('./hocon/index.js')).readHocon(text, surroundings),
};

const EXTENSIONS = new Map<string, PipelineFormat>([
  ['json', 'json'],
  ['yaml', 'yaml'],
  ['yml', 'yaml'],
  ['conf', 'hocon'],
  ['hocon', 'hocon'],
]);

/** A list's dash, a document's start, or a key and colon that no bracket follows. */
const YAML_START = /^(?:-(?:\s|$|--)|%YAML|[\w$"'-]+:(?:$|\s+[^\s[{]))/;

/** HOCON takes in JSON, so only YAML must be told apart. */
function formatOf({ name, text }: PipelineText): PipelineFormat {
  const byName = EXTENSIONS.get(name.slice(name.lastIndexOf('.') + 1).toLowerCase());
  const firstLine = text.split('\n').find((line) => /^\s*[^\s#]/.test(line)) ?? '';
  return byName ?? (YAML_START.test(firstLine.trim()) ? 'yaml' : 'hocon');
}

export async function readTree(file: PipelineText, surroundings: Surroundings, format = formatOf(file)): Promise<Node> {
  if (Object.hasOwn(READERS, format)) return READERS[format](file.text, surroundings);
  throw new FlintheadError('INVALID_OPTION', `\`format\` must be json, yaml or hocon, but is ${format}.`);
}
