// The text of docs/steps.md. Each example is run, and its real result is shown.
import { show, transform } from 'flinthead';
import { Document, visit } from 'yaml';
import { table } from '../test/support/tables.mjs';

const INTRODUCTION = `# Steps

<!-- Made from the definitions in src/steps/ by \`npm run docs\`. Edit those, not this page. -->

A step is \`{ type, ...options }\`, the same in code and in a [pipeline file](pipeline-files.md). Each example below is a
whole pipeline file in YAML, shown with its input and its result.

- \`type\` matches without regard to case, \`-\`, \`_\` or a closing \`Transformer\`. Options may be camelCase, kebab-case or
  snake_case. A step that needs no options may be its bare name.
- A column is found by its exact name, else without regard to case where that is unique. Names such as \`a.b\` are
  ordinary. A step that would leave two columns with one name fails.
- **A table** is a name from \`tables\` (\`--table\` in the command), or an Arrow table itself.
- **A schema** is DDL such as \`id INT, tags ARRAY<STRING>\`, Spark's StructType JSON, or an Arrow schema.
- **A map** is an object or a \`Map\`. Use a \`Map\` where keys such as \`1\` must keep their order.
- Rows keep their order unless the step says otherwise. Keys compare as in Spark: NaN equals NaN, and -0.0 equals 0.0.
- The run's report counts, with samples, the values that a cast or lookup turned to null and the rows that a merge discarded.
`;

const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const grid = (heads, rows) => [row(heads), row(heads.map(() => '---')), ...rows.map(row)].join('\n');

function optionRows(options, prefix = '') {
  return Object.entries(options).flatMap(([name, { type, description, isRequired, fallback, aliases = [] }]) => {
    const given = isRequired ? 'required' : fallback === undefined ? '' : code(JSON.stringify(fallback));
    const also = aliases.length ? ` Also ${aliases.map(code).join(', ')}.` : '';
    const inner = optionRows(type.options ?? {}, `${prefix}${name}${type.json.type === 'array' ? '[]' : ''}.`);
    return [[code(prefix + name), type.label, given, description + also], ...inner];
  });
}

export const exampleStep = ({ types, example }) => ({ type: types[0], ...example.options });

function exampleYaml(step) {
  const document = new Document([exampleStep(step)]);
  visit(document, {
    Seq(key, list) {
      list.flow = key !== null && list.items.every((item) => !item.items);
    },
  });
  return document.toString({ flowCollectionPadding: false, singleQuote: true, lineWidth: 0 }).trimEnd();
}

async function exampleRun(step) {
  const tableOf = ({ schema, rows }) => table(schema, rows);
  const input = tableOf(step.example.input);
  const others = Object.entries(step.example.tables ?? {}).map(([name, given]) => [name, tableOf(given)]);
  let warnings;
  const result = await transform(input, [exampleStep(step)], {
    tables: Object.fromEntries(others),
    onReport: (report) => (warnings = report.warnings),
  });
  const shown = [['input', input], ...others, ['result', result]].map(
    ([name, rows]) => `${name}\n${show(rows, { width: 60 }).replace(/\n\d+ rows?$/, '')}`,
  );
  const notes = warnings.map(
    ({ message, samples }) => `warning: ${message}${samples.length ? `: ${samples.join(', ')}` : ''}`,
  );
  return [...shown, ...notes].join('\n');
}

async function section(step) {
  const [name, ...others] = step.types;
  const rows = optionRows(step.options);
  return [
    `## ${name}`,
    step.summary + (others.length ? ` Also called ${others.map(code).join(', ')}.` : ''),
    ...(rows.length ? [grid(['option', 'takes', 'default', 'meaning'], rows)] : []),
    `\`\`\`yaml\n${exampleYaml(step)}\n\`\`\``,
    `\`\`\`text\n${await exampleRun(step)}\n\`\`\`\n`,
  ].join('\n\n');
}

export async function stepReference(steps) {
  const firstSentence = (summary) => summary.split(/(?<=\.) (?=[A-Z])/)[0];
  const contents = steps.map(({ types: [name], summary }) => [
    `[${name}](#${name.toLowerCase()})`,
    firstSentence(summary),
  ]);
  const sections = [];
  for (const step of steps) sections.push(await section(step));
  return [INTRODUCTION, `${grid(['step', 'result'], contents)}\n`, ...sections].join('\n');
}
