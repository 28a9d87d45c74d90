// Functions cannot be sent to a worker. So code that any thread may run is registered under a name on every thread,
// and only that name and its settings travel.

/** Plain data, from which `revive` makes a `T`. */
export interface Portable<T> {
  readonly name: string;
  readonly settings: unknown;
  /** Never set. It only carries the type. */
  readonly made?: T;
}

const MAKERS = new Map<string, (settings: never) => unknown>();

/** src/worker.ts must import every file that calls this. The settings must be plain data. */
export function portable<Settings, T>(
  name: string,
  make: (settings: Settings) => T,
): (settings: Settings) => Portable<T> {
  if (MAKERS.has(name)) throw new Error(`Two things are called ${name}.`);
  MAKERS.set(name, make);
  return (settings) => ({ name, settings });
}

export function revive<T>({ name, settings }: Portable<T>): T {
  const make = MAKERS.get(name);
  if (!make) throw new Error(`${name} is not loaded on this thread.`);
  return make(settings as never) as T;
}
