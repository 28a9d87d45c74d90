import { readFile } from 'node:fs/promises';
import { planFromSchemas, stagesOf, statementOf } from '../../api/to-sql.js';
import { type Command, type Flags, type Given, UsageError } from '../common/command.js';
import { RUN_FLAGS } from '../common/flags.js';
import { loadPipeline } from '../common/inputs.js';
import { print, tellWarnings } from '../common/messages.js';

const FLAGS = {
  schema: { value: 'SCHEMA', help: 'The input\'s columns, such as "id INT, name STRING"' },
  table: { value: 'NAME=SCHEMA', repeats: true, help: 'Another table that steps name; may be repeated' },
  'input-name': { value: 'NAME', help: 'The table or view that holds the input; input by default' },
  ansi: RUN_FLAGS.ansi,
  'time-zone': RUN_FLAGS['time-zone'],
  stages: { value: 'PREFIX', help: 'Print JSON for flinthead_spark, over the views PREFIX_0, PREFIX_1, ...' },
} as const satisfies Flags;

const schemaText = async (given: string): Promise<string> =>
  given.startsWith('@') ? readFile(given.slice(1), 'utf8') : given;

async function tableSchemas(given: readonly string[]): Promise<[string, string][]> {
  const schemas = new Map<string, string>();
  for (const text of given) {
    const [, name, schema] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (!name) throw new UsageError(`--table takes NAME=SCHEMA, such as "history=id INT, name STRING", not "${text}".`);
    if (schemas.has(name)) throw new UsageError(`The table "${name}" is given twice.`);
    schemas.set(name, await schemaText(schema));
  }
  return [...schemas];
}

/** JSON lets these controls stand, but `print` does not. */
const escapeControls = (json: string): string =>
  json.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);

export const command: Command = {
  usage: 'sql PIPELINE --schema SCHEMA [OPTIONS]',
  about: `Prints the pipeline as one Spark SQL query, under comments with the settings that it needs.
A SCHEMA is DDL or Spark's JSON, or @PATH for a file that holds one.

  flinthead sql merge.yaml --schema "id INT, price INT" --table "history=id INT, price INT"`,
  sections: { Options: FLAGS },

  async run([path, ...rest], flags: Given<typeof FLAGS>) {
    if (path === undefined || rest.length || flags.schema === undefined)
      throw new UsageError(
        "Give one PIPELINE file, and the input's columns with --schema. `flinthead schema` prints those of a file.",
      );
    if (!/^[a-z]\w*$/i.test(flags.stages ?? 'none')) throw new UsageError('--stages takes a plain word.');
    const [schema, tables] = [await schemaText(flags.schema), await tableSchemas(flags.table ?? [])];
    const pipeline = await loadPipeline(path);
    const planned = await planFromSchemas(schema, tables, pipeline.steps, {
      ansi: flags.ansi,
      timeZone: flags['time-zone'],
    });
    tellWarnings([...pipeline.warnings, ...planned.warnings]);
    if (flags.stages === undefined) return print(await statementOf(planned, flags['input-name']));
    return print(escapeControls(JSON.stringify(await stagesOf(planned, flags.stages))));
  },
};
