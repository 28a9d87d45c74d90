// The GET request of a restonomer checkpoint.
import type { CheckpointRequest } from '../../config/checkpoint.js';
import { type ByteInput, bytesInput } from '../../storage/input.js';
import { abridge, FlintheadError } from '../../types/errors.js';

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

function urlOf({ url: text, queryParameters }: CheckpointRequest): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new FlintheadError(
      'INVALID_PIPELINE',
      "The checkpoint's `url` must start with http:// or https://, and hold no password.",
    );
  const added = queryParameters.map((pair) => pair.map(encodeURIComponent).join('='));
  url.search = [url.search.slice(1), ...added].filter(Boolean).join('&');
  return url;
}

function headersOf({ headers }: CheckpointRequest): Headers {
  const checked = new Headers();
  for (const [name, value] of headers) {
    try {
      checked.append(name, value);
    } catch {
      throw new FlintheadError(
        'INVALID_PIPELINE',
        `The checkpoint's header ${JSON.stringify(name)} has a character that HTTP does not allow.`,
      );
    }
  }
  return checked;
}

/** Any header may hold a key, so none follows a redirect to another site. */
async function get(url: URL, headers: Headers, redirectsLeft: number): Promise<Response> {
  const response = await fetch(url, { headers, redirect: 'manual' });
  const location = REDIRECTS.includes(response.status) && response.headers.get('location');
  if (!location) return response;
  await response.body?.cancel();
  if (redirectsLeft === 0) throw new Error('it is redirected too often');
  const next = new URL(location, url);
  return get(next, next.origin === url.origin ? headers : new Headers(), redirectsLeft - 1);
}

/** The answer is kept in memory, so that it can be read again with wider types. */
export async function fetchInput(request: CheckpointRequest): Promise<ByteInput> {
  const [url, headers] = [urlOf(request), headersOf(request)];
  // The query may hold a key too, so messages leave it out.
  const place = url.origin + url.pathname;
  try {
    const response = await get(url, headers, MAX_REDIRECTS);
    if (response.ok) return bytesInput(place, new Uint8Array(await response.arrayBuffer()));
    const text = abridge((await response.text()).trim());
    throw new Error(`the server answered ${response.status} ${response.statusText}${text && `: ${text}`}`);
  } catch (error) {
    const { message, cause } = error as Error;
    const reason = (cause as Error | undefined)?.message || message;
    throw new FlintheadError('REQUEST_FAILED', `The request failed: ${reason}.`, { place, cause: error });
  }
}
