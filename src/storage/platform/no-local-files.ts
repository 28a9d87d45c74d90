// `#local-files` for browsers.
import type { LocalFiles } from '../object-store.js';

export const localFiles: LocalFiles | undefined = undefined;
