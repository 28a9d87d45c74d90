// The command. Exit status: 0 done, 1 the data or the pipeline failed, 2 wrong usage.
import { constants } from 'node:os';
import manifest from '../../package.json' with { type: 'json' };
import { didYouMean, FlintheadError } from '../types/errors.js';
import { type Command, helpOf, parseArguments, UsageError } from './common/command.js';
import { clearProgress, print, tell } from './common/messages.js';

const COMMANDS: Readonly<Record<string, readonly [summary: string, load: () => Promise<{ command: Command }>]>> = {
  run: ['Put files through a pipeline', () => import('./commands/run.js')],
  merge: ['Upsert rows into a Delta table or a file', () => import('./commands/merge.js')],
  schema: ["Print a file's columns and their types", () => import('./commands/schema.js')],
  explain: ['Check a pipeline against a file, and print its plan', () => import('./commands/explain.js')],
  sql: ['Print a pipeline as Spark SQL', () => import('./commands/sql.js')],
};

const HELP = `Runs Spark's table transformations without Spark.

Usage: flinthead COMMAND [ARGUMENTS]

${Object.entries(COMMANDS)
  .map(([name, [summary]]) => `  ${name.padEnd(10)}${summary}`)
  .join('\n')}

  flinthead run PIPELINE INPUT [-o OUTPUT] [--table NAME=PATH]... [--threads N] [--ansi] [--time-zone ZONE]

\`flinthead COMMAND --help\` lists all of a command's options, and \`flinthead --version\` prints the version.
Exit status: 0 done, 1 the data or the pipeline failed, 2 wrong usage.`;

/** The library's codes for a value that can only have come from the command line. */
const USAGE_CODES = ['INVALID_OPTION', 'INVALID_TIMEZONE'];

async function main([name, ...args]: readonly string[]): Promise<void> {
  if (name === undefined) throw new UsageError(`Name a command.\n\n${HELP}`);
  if (['--version', '-v', '-V'].includes(name)) return print(manifest.version);
  if (['--help', '-h', 'help'].includes(name)) return args.length ? main([args[0], '--help']) : print(HELP);
  if (!Object.hasOwn(COMMANDS, name))
    throw new UsageError(`There is no command \`${name}\`.${didYouMean(name, Object.keys(COMMANDS))}`);
  const { command } = await COMMANDS[name][1]();
  const { flags, positionals } = parseArguments(command, args);
  return flags.help ? print(helpOf(command)) : command.run(positionals, flags);
}

function statusOf(error: unknown, name: string): number {
  const { code, cause, message, stack } = error as NodeJS.ErrnoException;
  // The reader, such as `head`, has all that it wants.
  if ([code, (cause as NodeJS.ErrnoException | undefined)?.code].includes('EPIPE')) return 0;
  const isOurs = error instanceof FlintheadError;
  if (error instanceof UsageError || (isOurs && !error.place && USAGE_CODES.includes(error.code))) {
    tell(`flinthead: ${message}${Object.hasOwn(COMMANDS, name) ? `\nSee \`flinthead ${name} --help\`.` : ''}`);
    return 2;
  }
  tell(
    isOurs
      ? `flinthead: ${message} [${code}]`
      : `flinthead: ${'syscall' in Object(error) ? message : (stack ?? String(error))}`,
  );
  return 1;
}

/** Gives the exit status. */
export function runCommand(args: readonly string[]): Promise<number> {
  // Exiting by this way removes an output that is half written.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => {
      clearProgress();
      process.exit(128 + constants.signals[signal]);
    });
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  return main(args).then(
    () => 0,
    (error: unknown) => statusOf(error, args[0]),
  );
}
