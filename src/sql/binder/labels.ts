// The names that Spark gives to columns that have no alias.
import { STRING, typeName } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { MAX_SOURCE_LENGTH } from '../../types/tokens.js';
import { hexText } from '../../types/value.js';
import { cast } from '../casts/cast.js';
import { constantValue } from '../expressions/evaluate.js';
import { literal } from '../expressions/expression.js';
import { PARAMETER_LABEL } from '../signatures/function.js';
import { CAST_FUNCTION_NAMES } from '../functions/conversion.js';
import { FUNCTIONS } from '../functions/index.js';
import { AGGREGATE_NAMED } from '../aggregates/index.js';
import { aggregateLabel } from './aggregate-labels.js';
import type { LiteralNode, Syntax } from '../parser/syntax.js';

/** The name of a column, a field or an alias. */
export function ownName(node: Syntax): string | undefined {
  if (node.kind === 'alias') return node.names[0];
  return node.kind === 'name' || node.kind === 'field' ? node.name : undefined;
}

function literalLabel({ value, type }: LiteralNode): string {
  if (value === null) return 'NULL';
  if (type.kind === 'binary') return `X'${hexText(value as Uint8Array)}'`;
  return constantValue(cast(literal(value, type), STRING, { ansi: false, timeZone: 'UTC', now: 0n })) as string;
}

function labelOfNode(node: Syntax, parameters: readonly string[]): string {
  const label = (part: Syntax): string => boundedLabel(part, parameters);
  switch (node.kind) {
    case 'literal':
      return literalLabel(node);
    case 'typed-text':
      return `${node.type.kind.toUpperCase()} '${node.text}'`;
    case 'name':
      return parameters.includes(node.name.toLowerCase()) ? PARAMETER_LABEL : node.name;
    case 'field':
      return `${label(node.parent)}.${node.name}`;
    case 'star':
      return node.parent ? `${label(node.parent)}.*` : '*';
    case 'cast':
      return `${node.isTry ? 'TRY_CAST' : 'CAST'}(${label(node.operand)} AS ${typeName(node.type).toUpperCase()})`;
    case 'alias':
      return `${label(node.operand)} AS ${node.names.join(', ')}`;
    case 'lambda': {
      const body = boundedLabel(node.body, [...parameters, ...node.parameters.map((name) => name.toLowerCase())]);
      return `lambdafunction(${[body, ...node.parameters.map(() => PARAMETER_LABEL)].join(', ')})`;
    }
    case 'call': {
      const aggregate = AGGREGATE_NAMED.get(node.name);
      if (aggregate) return aggregateLabel(node, aggregate, label);
      const args = node.args.map(label);
      return FUNCTIONS.get(node.name)?.label?.(args, node.name) ?? `${node.name}(${args.join(', ')})`;
    }
  }
}

function boundedLabel(node: Syntax, parameters: readonly string[] = []): string {
  const text = labelOfNode(node, parameters);
  // A CASE repeats its subject in every branch, so nested ones can make a name of any length.
  if (text.length > MAX_SOURCE_LENGTH)
    throw new FlintheadError('LIMIT_EXCEEDED', 'The name of this column would be too long. Give it one with AS.');
  return text;
}

/** A cast of a column keeps the column's name. */
export function columnLabel(node: Syntax): string {
  const operand =
    node.kind === 'cast'
      ? node.operand
      : node.kind === 'call' && CAST_FUNCTION_NAMES.includes(node.name)
        ? node.args[0]
        : undefined;
  return operand?.kind === 'name' ? operand.name : (ownName(node) ?? boundedLabel(node));
}
