// Asking the server for a view: retries, the notice of a lost connection, and a limit on slow requests.
import { Refusal } from "../api.js";
import { dismiss, notifyConnectionLost } from "../notices.js";

const MAX_SLOW_REQUESTS = 2; // leaves connections and workers free for a drag
const MAX_RETRY_PAUSE_MS = 1500;

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const waitingForSlot = [];
let slotsTaken = 0;

/** Call `send` as soon as fewer than MAX_SLOW_REQUESTS others are in flight. */
export async function inSlowSlot(send) {
  if (slotsTaken < MAX_SLOW_REQUESTS) slotsTaken++;
  else await new Promise((resolve) => waitingForSlot.push(resolve));
  try {
    return await send();
  } finally {
    const passSlotOn = waitingForSlot.shift();
    if (passSlotOn) passSlotOn();
    else slotsTaken--;
  }
}

const failingRequests = new Set();

/**
 * Call `send(failures)` until the server answers or refuses. A refusal comes back as `{ error }`, and an
 * aborted request as `{}`. `onBusy` and `onLost` hear why it is taking another try.
 */
export async function askUntilAnswered(send, { signal, onBusy, onLost }) {
  const request = Symbol();
  const stopFailing = () => {
    failingRequests.delete(request);
    if (failingRequests.size === 0) dismiss("connection");
  };
  let failures = 0;
  try {
    while (!signal.aborted) {
      try {
        const answer = await send(failures);
        if (!answer.retry_after_s) return answer;
        failures = 0;
        stopFailing();
        onBusy();
        await pause(1000 * answer.retry_after_s);
      } catch (error) {
        if (error instanceof Refusal) return { error: error.message };
        if (signal.aborted) break;
        // A single failure is often a worker that has just been replaced, so it is not announced.
        if (failures > 0) {
          failingRequests.add(request);
          notifyConnectionLost();
          onLost();
        }
        await pause(Math.min(100 * 3 ** failures, MAX_RETRY_PAUSE_MS));
        failures++;
      }
    }
    return {};
  } finally {
    stopFailing();
  }
}
