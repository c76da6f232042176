// Requests to the server.

/** The address of the app's first page, under any prefix. */
export const ROOT = new URL("../../../", import.meta.url);

/** Whether `address` leads to the computer that opens it, and so is of no use to anybody else. */
export const isLoopback = (address) =>
  /^((.+\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(address.hostname);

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

/** An XMLHttpRequest answers in one task where fetch takes several, each of which would wait for a frame of a drag. */
export function post(path, body, { signal, timeoutMs = 60_000 } = {}) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    request.open("POST", new URL(`api/${path}`, ROOT));
    const isFile = body instanceof Blob || body instanceof FormData;
    if (!(body instanceof FormData))
      request.setRequestHeader("Content-Type", isFile ? "application/octet-stream" : "application/json");
    Object.assign(request, { responseType: "json", timeout: timeoutMs });
    request.onloadend = () => {
      signal?.removeEventListener("abort", abort);
      const { status, response: answer } = request;
      if (status === 413)
        reject(new Refusal(answer?.error ?? "The upload is larger than the server accepts."));
      else if (!answer) reject(new Error("The server is not answering."));
      else if (status < 300) resolve(answer);
      else if (status < 500) reject(new Refusal(answer.error));
      else reject(new Error("The server could not answer."));
    };
    request.send(isFile ? body : JSON.stringify(body));
    if (signal?.aborted) abort();
    else signal?.addEventListener("abort", abort);
  });
}
