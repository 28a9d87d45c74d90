// From a file's text to checked steps.
import type { Warning } from '../exec/pipeline/report.js';
import type { Plan } from '../plan/logical/plan.js';
import { OptionError, readOptions } from '../steps/common/options.js';
import type { Step } from '../steps/index.js';
import { rememberOrigin } from '../steps/origins.js';
import { identify, MAX_STEPS } from '../steps/pipeline.js';
import { FlintheadError } from '../types/errors.js';
import { type CheckpointRequest, readCheckpoint, type Warn } from './checkpoint.js';
import { type ListNode, nearestNode, type Node, TextError, toData } from './common/tree.js';
import { type PipelineFormat, readTree } from './formats.js';
import { hasKey, readSection } from './sections.js';
import { PipelineText } from './text.js';

/** The options of `parsePipeline`. All are optional. */
export interface ParseOptions {
  /** The file's name, for errors. Its extension tells the format. */
  readonly name?: string | undefined;
  /** Without this or a known extension, the text tells the format. */
  readonly format?: PipelineFormat | undefined;
  /** Values for the HOCON substitutions that the file does not define, such as `process.env`. */
  readonly environment?: Readonly<Record<string, string | undefined>> | undefined;
}

/** What a pipeline file holds. */
export interface Pipeline {
  readonly steps: Step[];
  /** Only for a restonomer checkpoint, whose JSON input is read with its fields sorted by name. */
  readonly checkpoint?: { readonly request: CheckpointRequest | undefined };
  /** The parts of the file that are passed over. */
  readonly warnings: Warning[];
}

const listOf = (items: readonly Node[], at: number): ListNode => ({ kind: 'list', at, items });

/** The key by which a file names its JSON Schema for editors. */
function withoutSchemaKey(root: Node): Node {
  return root.kind === 'object'
    ? { ...root, fields: new Map([...root.fields].filter(([key]) => key !== '$schema')) }
    : root;
}

function findSteps(root: Node, warn: Warn): { list: Node | undefined } & Pick<Pipeline, 'checkpoint'> {
  if (root.kind === 'list') return { list: root };
  if (root.kind === 'scalar' ? root.value !== null : root.fields.has('type')) return { list: listOf([root], root.at) };
  if (hasKey(root, 'transformations', 'steps')) {
    // Other keys may be there for substitutions or aliases to name.
    const { transformations, steps } = readSection(root, 'A pipeline', ['transformations', 'steps'], () => {});
    if (transformations && steps) throw new TextError(steps.at, 'Give `transformations` or `steps`, not both.');
    return { list: transformations ?? steps };
  }
  if (hasKey(root, 'data')) {
    const { steps, request } = readCheckpoint(root, warn);
    return { list: steps, checkpoint: { request } };
  }
  if (root.kind === 'object' && hasKey(root, 'columnDetails', 'filter', 'standardizeColumnNames')) {
    const type: Node = { kind: 'scalar', at: root.at, value: 'ApplyTransforms' };
    return { list: listOf([{ ...root, fields: new Map(Object.entries({ type, transforms: root })) }], root.at) };
  }
  throw new TextError(
    root.at,
    'There are no steps here. A pipeline is a list of steps, one step with its `type`, an object with `steps` or `transformations`, a metalus transforms object, or a restonomer checkpoint.',
  );
}

/** Stands for every named table, since they are not known until the run. */
const ANY_TABLE: Plan = { operator: 'union', inputs: [], schema: [] };

/** Checks all that can be checked without the input, while the places are still known. */
function checkStep(given: unknown, node: Node, index: number): void {
  let place = `step ${index + 1}`;
  try {
    const { name, step, options } = identify(given);
    place += ` (${name})`;
    readOptions(step.options, options, {
      path: [],
      table: (name) => (typeof name === 'string' ? ANY_TABLE : undefined),
    });
  } catch (error) {
    if (!(error instanceof FlintheadError)) throw error;
    const { at } = nearestNode(node, error instanceof OptionError ? error.path : ['type']);
    throw new TextError(at, `${place}: ${error.message}`, error.code);
  }
}

/** Reads a pipeline file in JSON, YAML or HOCON, and checks its steps' options. An error gives the line and column. */
export async function parsePipeline(source: string | Uint8Array, options: ParseOptions = {}): Promise<Pipeline> {
  const file = new PipelineText(source, options.name ?? 'pipeline');
  const warnings: Warning[] = [];
  const warn: Warn = ({ at }, message) => warnings.push({ place: file.place(at), message, count: 0, samples: [] });
  try {
    const root = await readTree(file, { environment: options.environment, warn }, options.format);
    const { list = listOf([], 0), ...rest } = findSteps(withoutSchemaKey(root), warn);
    if (list.kind !== 'list') throw new TextError(list.at, 'The steps must be a list.');
    if (list.items.length > MAX_STEPS)
      throw new TextError(list.items[MAX_STEPS].at, `A pipeline may have ${MAX_STEPS} steps.`, 'LIMIT_EXCEEDED');
    const steps = toData(list) as Step[];
    for (const [index, node] of list.items.entries()) {
      checkStep(steps[index], node, index);
      rememberOrigin(steps[index], file.place(node.at));
    }
    return { steps, ...rest, warnings };
  } catch (error) {
    throw error instanceof TextError ? file.explain(error) : error;
  }
}
