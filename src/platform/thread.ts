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

export interface Platform {
  coreCount(): number;
  /** Rejects where threads cannot be had. */
  startThread(loadSource: () => Promise<string>): Promise<Thread>;
  /** Lets the event loop deliver messages and input. */
  yieldToEventLoop(): Promise<void>;
  /** The bytes of WebAssembly that the build wrote as text. */
  unpackWasm(text: string): Promise<Uint8Array<ArrayBuffer>>;
}
