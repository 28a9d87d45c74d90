// What a subcommand is made of. One table of flags gives both its parsing and its help.
import { parseArgs } from 'node:util';
import { didYouMean } from '../../types/errors.js';

export interface Flag {
  /** What its value is called in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly repeats?: boolean;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

/** The flags that were given. */
export type Given<Table extends Flags> = {
  readonly [Name in keyof Table]?: Table[Name] extends { repeats: true }
    ? string[]
    : Table[Name] extends { value: string }
      ? string
      : true;
};

export interface Command {
  readonly usage: string;
  readonly about: string;
  /** Flags under their headings. */
  readonly sections: Readonly<Record<string, Flags>>;
  run(positionals: readonly string[], flags: object): Promise<void>;
}

export class UsageError extends Error {}

const HELP_FLAG: Flags = { help: { short: 'h', help: 'Print this text' } };

export function parseArguments(
  { sections }: Command,
  args: readonly string[],
): { flags: Record<string, string | string[] | true>; positionals: string[] } {
  const known = new Map([...Object.values(sections), HELP_FLAG].flatMap((flags) => Object.entries(flags)));
  const options = Object.fromEntries(
    Array.from(known, ([name, { value, short }]) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  );
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const flags: Record<string, string | string[] | true> = {};
  for (const { name, rawName, value, inlineValue } of tokens.filter((token) => token.kind === 'option')) {
    const flag = known.get(name);
    if (!flag)
      throw new UsageError(
        `There is no option ${rawName}.${didYouMean(
          rawName,
          Array.from(known.keys(), (key) => `--${key}`),
        )}`,
      );
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (flag.value && (value === undefined || (!inlineValue && /^--\w/.test(value))))
      throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
    if (flag.value && !flag.repeats && name in flags) throw new UsageError(`${rawName} is given twice.`);
    flags[name] = flag.repeats ? [...((flags[name] ?? []) as string[]), value as string] : (value ?? true);
  }
  return { flags, positionals };
}

export function helpOf({ usage, about, sections }: Command): string {
  const line = ([name, { short, value, help }]: [string, Flag]): string =>
    `  ${`${short ? `-${short}, ` : ''}--${name} ${value ?? ''}`.padEnd(27)}${help}`;
  const lists = Object.entries(sections).map(([heading, flags]) =>
    [`${heading}:`, ...Object.entries(flags).map(line)].join('\n'),
  );
  return [`Usage: flinthead ${usage}`, about, ...lists].join('\n\n');
}
