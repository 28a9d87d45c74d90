// What the engine needs of Node or of a browser. `#platform` is whichever of the two is being built for.

/** One end of the line between the main thread and a worker. */
export interface Port {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
  listen(hear: (message: unknown) => void): void;
}

export interface Thread extends Port {
  onFailure(hear: (error: unknown) => void): void;
  /** Whether the thread keeps the process alive. */
  setBusy(busy: boolean): void;
}

/** A file without a name, so nothing is left behind however the process ends. */
export interface SpillFile {
  /** Gives the position at which the bytes now lie. */
  append(bytes: Uint8Array): number;
  read(position: number, size: number): ArrayBuffer;
  close(): void;
}

export interface Platform {
  /** Absent where there is no disk to use. */
  openSpillFile?(): Promise<SpillFile>;
  coreCount(): number;
  /** Rejects where threads cannot be had. */
  startThread(loadSource: () => Promise<string>): Promise<Thread>;
  /** Lets the event loop deliver messages and input. */
  yieldToEventLoop(): Promise<void>;
  /** The bytes of WebAssembly that the build wrote as text. */
  unpackWasm(text: string): Promise<Uint8Array<ArrayBuffer>>;
}
