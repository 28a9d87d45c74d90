// `#stores` for browsers.
import { unsupported } from '../../types/errors.js';
import type { ObjectStore } from '../object-store.js';

export function storeFor(path: string, advice = ''): ObjectStore {
  throw unsupported(`In a browser, a path such as '${path}'`, advice);
}
