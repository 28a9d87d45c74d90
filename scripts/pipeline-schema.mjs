// The JSON Schema of pipeline files, for editors.

const ref = (name) => ({ $ref: `#/definitions/${name}` });

/** camelCase, kebab-case and snake_case. */
function spellings(name) {
  const parted = (separator) => name.replace(/[A-Z]/g, (capital) => separator + capital.toLowerCase());
  return [...new Set([name, parted('-'), parted('_')])];
}

/** A pattern for a word in any case, with any `-` and `_`. JSON Schema's patterns have no flags. */
const loosely = (word) => [...word].map((letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}][-_]*`).join('');

const requiresOne = (names) => ({ anyOf: names.map((name) => ({ required: [name] })) });

function valueSchema({ json, options }) {
  if (!options) return json;
  return json.type === 'array' ? { ...json, items: objectSchema(options) } : objectSchema(options);
}

function objectSchema(options, otherProperties = {}) {
  const properties = { ...otherProperties };
  const needs = [];
  for (const [name, { type, description, isRequired, fallback, aliases = [] }] of Object.entries(options)) {
    const keys = [name, ...aliases].flatMap(spellings);
    for (const key of keys) properties[key] = { ...valueSchema(type), description, default: fallback };
    if (isRequired) needs.push(requiresOne(keys));
  }
  return { type: 'object', properties, additionalProperties: false, allOf: needs.length ? needs : undefined };
}

function typeSchema({ types, summary }) {
  const pattern = `^(?:${types.map(loosely).join('|')})(?:${loosely('Transformer')})?$`;
  // Editors offer the names of the enum.
  return { description: summary, type: 'string', anyOf: [{ enum: types }, { pattern }] };
}

const typeRef = ({ types }) => ref(`${types[0]}Type`);
const needsNoOptions = ({ options }) => Object.values(options).every(({ isRequired }) => !isRequired);

function stepSchema(steps) {
  return {
    type: 'object',
    required: ['type'],
    properties: { type: { anyOf: steps.map(typeRef) } },
    allOf: steps.map((step) => ({
      if: { required: ['type'], properties: { type: typeRef(step) } },
      then: objectSchema(step.options, { type: {}, $schema: {} }),
    })),
  };
}

const holding = (name, value) => ({
  type: 'object',
  properties: Object.fromEntries(spellings(name).map((key) => [key, value])),
});

export function pipelineSchema(steps) {
  const transforms = steps.find(({ types }) => types.includes('ApplyTransforms')).options.transforms.type.options;
  const forms = [
    [{ type: 'array' }, ref('steps')],
    [{ type: 'string' }, ref('bareName')],
    [{ required: ['type'] }, ref('step')],
    [
      requiresOne(['steps', 'transformations']),
      { allOf: ['steps', 'transformations'].map((key) => holding(key, ref('steps'))) },
    ],
    [{ required: ['data'] }, holding('data', holding('dataResponse', holding('transformations', ref('steps'))))],
  ];
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A flinthead pipeline',
    ...forms.reduceRight(
      (other, [test, then]) => ({ if: test, then, else: other }),
      objectSchema(transforms, { $schema: {} }),
    ),
    definitions: {
      steps: { type: 'array', items: { if: { type: 'string' }, then: ref('bareName'), else: ref('step') } },
      bareName: { anyOf: steps.filter(needsNoOptions).map(typeRef) },
      step: stepSchema(steps),
      ...Object.fromEntries(steps.map((step) => [`${step.types[0]}Type`, typeSchema(step)])),
    },
  };
}
