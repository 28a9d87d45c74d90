// What the command says. Results go to standard output, and all else to standard error.
import type { Progress } from '../../api/file-options.js';
import type { Warning } from '../../exec/pipeline/report.js';

const PROGRESS_INTERVAL_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

let isProgressShown = false;
let lastProgress = performance.now();

/** Text from a file must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

export function print(text: string): Promise<void> {
  clearProgress();
  return new Promise((resolve, reject) =>
    process.stdout.write(`${printable(text)}\n`, (error) => (error ? reject(error) : resolve())),
  );
}

export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function tellWarnings(warnings: readonly Warning[]): void {
  for (const { place, message, samples } of warnings)
    tell(`warning: ${place}: ${message}${samples.length ? `, such as ${samples.join(', ')}` : ''}`);
}

export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

export function showProgress({ phase, bytesRead, totalBytes, rowsOut }: Progress): void {
  if (!process.stderr.isTTY || performance.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
  [lastProgress, isProgressShown] = [performance.now(), true];
  const share = totalBytes ? ` (${Math.floor((100 * bytesRead) / totalBytes)}%)` : '';
  const state = phase === 'inferring' ? 'finding the types' : `${counted(rowsOut, 'row')} out`;
  process.stderr.write(`${CLEAR_LINE}${Math.round(bytesRead / 1e6)} MB read${share}, ${state}`);
}
