// A worker's side of the pool.
import { guarded, startKernels } from '../../memory/arena.js';
import { revive } from '../../platform/portable.js';
import type { Port } from '../../platform/thread.js';
import { claim, plainError, type Reply, type Request } from './messages.js';

/** The buffers within an output, which are handed over rather than copied. */
function buffersIn(value: unknown, found: ArrayBuffer[] = []): ArrayBuffer[] {
  if (value instanceof ArrayBuffer) found.push(value);
  else if (value instanceof Map) buffersIn([...value.values()], found);
  else if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value))
    for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}

export function serve(port: Port): void {
  const setups = new Map<number, (input: unknown) => unknown>();
  const succeed = (output: unknown): void => port.post({ output } satisfies Reply, buffersIn(output));
  const fail = (error: unknown): void => port.post(plainError(error));

  port.listen((message) => {
    const request = message as Request;
    switch (request.kind) {
      case 'start':
        return void startKernels(request.runtime.module, request.runtime.memory).then(succeed, fail);
      case 'setup':
        return void setups.set(request.key, (input) => revive(request.task)(input as never));
      case 'forget':
        return void setups.delete(request.key);
      case 'run':
        try {
          return succeed(claim(request.ticket) && guarded(() => setups.get(request.key)?.(request.input)));
        } catch (error) {
          return fail(error);
        }
    }
  });
}
