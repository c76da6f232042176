// Requests to the server.

/** The address of the app's first page, under any prefix. */
export const ROOT = new URL("../../../", import.meta.url);

/** The server understood the request and said no. Asking again would not help. */
export class Refusal extends Error {}

/** A signal that aborts when any of these does. Safari before 17.4 has no AbortSignal.any. */
export function anyOf(...signals) {
  const joined = new AbortController();
  for (const signal of signals.filter(Boolean)) {
    if (signal.aborted) joined.abort();
    else signal.addEventListener("abort", () => joined.abort(), { signal: joined.signal });
  }
  return joined;
}

export async function post(path, body, { signal, patience = 60_000 } = {}) {
  const request = anyOf(signal);
  const watchdog = setTimeout(() => request.abort(), patience);
  let response, answer;
  try {
    response = await fetch(new URL(`api/${path}`, ROOT), {
      method: "POST",
      body: body instanceof Blob ? body : JSON.stringify(body),
      headers: { "Content-Type": body instanceof Blob ? "application/octet-stream" : "application/json" },
      signal: request.signal,
    });
    answer = await response.json();
  } catch {
    if (response?.status !== 413) throw new Error("The server is not answering.");
    answer = { error: "The upload is larger than the server accepts." };
  } finally {
    clearTimeout(watchdog);
    request.abort(); // lets go of the caller's signal
  }
  if (response.ok) return answer;
  throw response.status < 500 ? new Refusal(answer.error) : new Error("The server could not answer.");
}
