// Requests from the page. They use XMLHttpRequest, since fetch does not tell how much it has sent.
import { Refusal } from './checks.ts';

/** The path under which the server has its actions. The page itself may be at any route. */
export const ACTIONS_PATH = '/';

const RETRY_DELAYS_MS = [500, 1000, 2000, 4000];
/** A request is given up after this long without progress. */
const TIME_LIMIT_MS = 20_000;

interface RequestOptions {
  signal?: AbortSignal;
  /** Time beyond the usual limit, for an action that takes long. */
  extraMs?: number;
  onSent?(bytes: number): void;
}

class Timeout extends Error {}

/** Rejects only if there is no answer. */
function send(
  method: string,
  url: string,
  headers: Record<string, string>,
  body: Blob,
  { signal, extraMs = 0, onSent }: RequestOptions,
): Promise<XMLHttpRequest> {
  signal?.throwIfAborted();
  const request = new XMLHttpRequest();
  let isSent = false;
  let timer: ReturnType<typeof setTimeout>;
  function restartTimer(): void {
    // A server may still store a part that is cut off at its very end, even after a cancel. So when
    // the signal aborts, a request gets one more second to be sent, and then five to be answered.
    const settleMs = isSent ? 5000 : 1000;
    clearTimeout(timer);
    timer = setTimeout(() => request.abort(), signal?.aborted ? settleMs : TIME_LIMIT_MS + extraMs);
  }
  request.upload.onprogress = ({ loaded }): void => {
    isSent = loaded === body.size;
    if (isSent || !signal?.aborted) restartTimer();
    onSent?.(loaded);
  };
  request.onloadend = (): void => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', restartTimer);
  };
  return new Promise((resolve, reject) => {
    request.onload = () => resolve(request);
    request.onerror = () => reject(new Error('The server cannot be reached. Are you online?'));
    request.onabort = () => reject(new Timeout('The server does not answer. Wait a while.'));
    request.open(method, url);
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    signal?.addEventListener('abort', restartTimer);
    restartTimer();
    request.send(body);
  });
}

export async function retrying<T>(
  attempt: () => Promise<T>,
  signal?: AbortSignal,
  isFinal = (error: unknown): boolean => error instanceof Refusal,
): Promise<T> {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (isFinal(error) || signal?.aborted) throw error;
    }
    await new Promise((resolve) => {
      setTimeout(resolve, delay);
      signal?.addEventListener('abort', resolve);
    });
  }
  return attempt();
}

/** Calls an action of our own server, once. */
export async function post<Answer>(
  action: string,
  fields: object,
  options: RequestOptions,
): Promise<Answer> {
  const headers = { 'Content-Type': 'application/json' };
  const body = new Blob([JSON.stringify(fields)]);
  const { status, responseText } = await send(
    'POST',
    ACTIONS_PATH + action,
    headers,
    body,
    options,
  );
  if (status === 200) return JSON.parse(responseText);
  throw status === 400
    ? new Refusal(responseText)
    : new Error(`The server failed (HTTP ${status}).`);
}

/**
 * Calls an action with retries. An answer may get lost, so every action is safe to repeat.
 * A timeout is not retried, since the user may be waiting with every control disabled.
 */
export const call = <Answer>(
  action: string,
  fields: object,
  options: RequestOptions = {},
): Promise<Answer> =>
  retrying(
    () => post(action, fields, options),
    options.signal,
    (error) => error instanceof Refusal || error instanceof Timeout,
  );

/** Resolves to the ETag. The receiver refuses the body unless it has this digest, in base64. */
export async function put(
  url: string,
  body: Blob,
  digest: string,
  options: RequestOptions,
): Promise<string | null> {
  const answer = await send('PUT', url, { 'Content-MD5': digest }, body, options);
  if (answer.status === 200) return answer.getResponseHeader('ETag');
  // S3 describes its errors in XML.
  const reason = answer.responseXML?.querySelector('Message')?.textContent ?? answer.responseText;
  throw new Error(`HTTP ${answer.status}: ${reason.slice(0, 300)}`);
}
