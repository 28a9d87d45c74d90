// Replays a log: the newest whole checkpoint, then the commits after it.
import { isMissing } from '../../storage/object-store.js';
import { FlintheadError, unsupported } from '../../types/errors.js';
import { isRecord } from '../../types/schema.js';
import type { Action, AddFile, Metadata, Progress, Protocol, RemoveFile, Snapshot } from './actions.js';
import { readCheckpoint } from './checkpoint.js';
import { requireReadable } from './protocol.js';
import { corruptLog, listLog, locate, logPath, readText, versionName } from './storage.js';

interface Checkpoint {
  readonly version: number;
  readonly names: string[];
}

/** One that lacks a part was never finished. The newest comes first. */
function wholeCheckpoints(names: readonly string[]): Checkpoint[] {
  const found = new Map<string, Checkpoint & { parts: number }>();
  for (const name of names.toSorted()) {
    const [, version, parts = '1'] = /^(\d{20})\.checkpoint(?:\.\d{10}\.(\d{10}))?\.parquet$/.exec(name) ?? [];
    const key = `${version} ${parts}`;
    if (version && !found.get(key)?.names.push(name))
      found.set(key, { version: Number(version), parts: Number(parts), names: [name] });
  }
  return [...found.values()].filter(({ names, parts }) => names.length === parts).reverse();
}

async function readCommit(root: string, version: number): Promise<Action[]> {
  const name = versionName(version, 'json');
  const lines = (await readText(logPath(root, name))).split('\n');
  return lines.flatMap((line, index) => {
    try {
      const action: unknown = line.trim() ? JSON.parse(line) : {};
      if (isRecord(action)) return action as Action;
    } catch {
      // It is reported below.
    }
    throw corruptLog(`line ${index + 1} of ${name} is no JSON object`);
  });
}

async function replay(root: string, checkpoint: Checkpoint | undefined, version: number): Promise<Snapshot> {
  const [files, tombstones, progress] = [
    new Map<string, AddFile>(),
    new Map<string, RemoveFile>(),
    new Map<string, Progress>(),
  ];
  const latest: { protocol?: Protocol | undefined; metadata?: Metadata | undefined } = {};
  function keyOf({ path }: AddFile | RemoveFile): string {
    if (typeof path !== 'string') throw corruptLog('a file has no path');
    return locate(root, path);
  }
  function apply({ add, remove, txn, protocol, metaData }: Action): void {
    latest.protocol = protocol ?? latest.protocol;
    latest.metadata = metaData ?? latest.metadata;
    if (txn) progress.set(txn.appId, txn);
    if (remove) {
      files.delete(keyOf(remove));
      tombstones.set(keyOf(remove), remove);
    }
    if (add) {
      tombstones.delete(keyOf(add));
      files.set(keyOf(add), add);
    }
  }
  for (const name of checkpoint?.names ?? []) await readCheckpoint(logPath(root, name), apply);
  for (let next = (checkpoint?.version ?? -1) + 1; next <= version; next++)
    (await readCommit(root, next)).forEach(apply);
  const { protocol, metadata } = latest;
  if (!protocol || !metadata) throw corruptLog(`it has no ${protocol ? 'metadata' : 'protocol'}`);
  return {
    root,
    version,
    protocol,
    metadata,
    files: [...files.values()],
    tombstones: [...tombstones.values()],
    progress: [...progress.values()],
  };
}

/** The table at a version, by default its newest. Undefined if there is no table. */
export async function loadSnapshot(root: string, wanted?: number): Promise<Snapshot | undefined> {
  const names = await listLog(root);
  const versionsOf = (pattern: RegExp): number[] =>
    names.filter((name) => pattern.test(name)).map((name) => parseInt(name, 10));
  const checkpoints = wholeCheckpoints(names);
  const [commits, secondForm] = [versionsOf(/^\d{20}\.json$/), versionsOf(/^\d{20}\.checkpoint\.[\da-f-]{36}\./)];
  const newest = [...commits, ...secondForm].reduce((a, b) => Math.max(a, b), checkpoints[0]?.version ?? -1);
  if (newest < 0) return undefined;
  const version = wanted ?? newest;
  if (version > newest)
    throw new FlintheadError('DELTA_VERSION_NOT_FOUND', `There is no version ${version}. The newest is ${newest}.`);
  const checkpoint = checkpoints.find((found) => found.version <= version);
  const first = (checkpoint?.version ?? -1) + 1;
  // A listing may miss a commit that is made meanwhile, so only reading can tell that one is gone.
  const snapshot = await replay(root, checkpoint, version).catch((error: unknown) => {
    if (!isMissing(error)) throw error;
    if (secondForm.length) throw unsupported('Reading a Delta table with the feature v2Checkpoint');
    if (version === newest) throw corruptLog(`a commit from ${first} to ${version} is missing`);
    throw new FlintheadError(
      'DELTA_VERSION_NOT_FOUND',
      `The log no longer holds version ${version}. The newest is ${newest}.`,
    );
  });
  requireReadable(snapshot);
  return snapshot;
}
