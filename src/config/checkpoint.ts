// restonomer's checkpoints: a request, the format of its answer, and steps.
import { spelling } from '../steps/common/options.js';
import { didYouMean, quoteName } from '../types/errors.js';
import { fieldsOf, readSection, textOf } from './sections.js';
import { type Node, TextError } from './common/tree.js';

/** A GET request for JSON. */
export interface CheckpointRequest {
  /** As written, without the query parameters. */
  readonly url: string;
  readonly headers: readonly [name: string, value: string][];
  readonly queryParameters: readonly [name: string, value: string][];
}

export type Warn = (place: { readonly at: number }, message: string) => void;

/** Sections that would change the data, with what to do in their place. */
const REFUSED = {
  authentication: 'Send the credentials as one of the `headers`, or fetch the data first.',
  token: 'Fetch the token first, and send it as one of the `headers`.',
  pagination: 'Fetch the pages first, and give them as the input.',
  body: 'Only GET requests are sent.',
};

function refusal({ at }: Node, what: string, advice: string): TextError {
  return new TextError(at, `A checkpoint's ${what} is not supported. ${advice}`, 'UNSUPPORTED_FEATURE');
}

function refuseByName(key: string, value: Node): void {
  const refused = Object.entries(REFUSED).find(([name]) => name === spelling(key));
  if (refused && (value.kind !== 'scalar' || value.value !== null)) throw refusal(value, quoteName(key), refused[1]);
}

function section<const Name extends string>(
  node: Node | undefined,
  what: string,
  names: readonly Name[],
): Partial<Record<Name, Node>> {
  return readSection(node, what, names, (key, value) => {
    refuseByName(key, value);
    throw new TextError(value.at, `${what} has no ${quoteName(key)}.${didYouMean(key, names)}`);
  });
}

function pairsOf(node: Node | undefined, what: string): [string, string][] {
  return Array.from(node ? fieldsOf(node, what) : [], ([key, value]) => [key, textOf(value, quoteName(key))]);
}

function readRequest(node: Node, warn: Warn): CheckpointRequest {
  const request = section(node, '`data-request`', [
    'url',
    'method',
    'headers',
    'query-params',
    'query-parameters',
    'retry',
  ]);
  const { url, method, headers, retry } = request;
  if (!url) throw new TextError(node.at, '`data-request` needs a `url`.');
  if (method && textOf(method, '`method`').toUpperCase() !== 'GET')
    throw refusal(method, `\`method\` ${textOf(method, '`method`')}`, REFUSED.body);
  if (retry) warn(retry, '`retry` is passed over: the request is sent once.');
  return {
    url: textOf(url, '`url`'),
    headers: pairsOf(headers, '`headers`'),
    queryParameters: (['query-params', 'query-parameters'] as const).flatMap((key) =>
      pairsOf(request[key], quoteName(key)),
    ),
  };
}

/** A type may stand alone, or in an object. Any setting beside it would change how the answer is read. */
function requireJsonBody(node: Node): void {
  const refuseSetting = (key: string, value: Node): void => {
    throw refusal(value, `body setting ${quoteName(key)}`, 'The answer is read as plain JSON; reshape it with steps.');
  };
  const { type = node, 'text-format': format } =
    node.kind === 'object' ? readSection(node, '`body`', ['type', 'text-format'], refuseSetting) : {};
  const name = textOf(type, "The body's `type`");
  if (format && spelling(name) === 'text') return requireJsonBody(format);
  if (format || !['json', 'jsontextformat'].includes(spelling(name)))
    throw refusal(type, `body of type ${quoteName(name)}`, 'Only JSON is read.');
}

export function readCheckpoint(
  root: Node,
  warn: Warn,
): { steps: Node | undefined; request: CheckpointRequest | undefined } {
  // Other keys at the top may be there for substitutions to name.
  const top = readSection(root, 'A checkpoint', ['data', 'spark-configs'], (key, value) => {
    if (value.kind === 'object') refuseByName(key, value);
  });
  const data = section(top.data, '`data`', ['data-request', 'data-response']);
  const response = section(data['data-response'], '`data-response`', ['body', 'transformations', 'persistence']);
  if (top['spark-configs'])
    warn(top['spark-configs'], "`spark-configs` is passed over: ANSI mode and the time zone are the run's options.");
  if (response.body) requireJsonBody(response.body);
  if (response.persistence)
    warn(response.persistence, '`persistence` is passed over: the run says where the result goes.');
  return { steps: response.transformations, request: data['data-request'] && readRequest(data['data-request'], warn) };
}
