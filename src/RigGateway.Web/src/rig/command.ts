import type { Commands, Reply } from "../api";
import { getText } from "../language";
import { loadPayloadText } from "../language/gatewayText";
import { connectionState, isSilent, publishMessage } from "./connection";
import { createRandomId } from "./digestFetch";
import { fetchJson } from "./http";
import { getTopic, subscribeTopic } from "./topics";

const replyTimeoutMs = 4000;

// Shorter than the reply timeout, so a command cannot act after the page has reported that it was not confirmed.
const deadlineSeconds = 3;

let healthReceivedAtMs = 0;
subscribeTopic("health", () => {
  healthReceivedAtMs = performance.now();
});

/** A time on the gateway's clock. A delay of `health` can only make it earlier, which is the safe direction. */
function getDeadline(): number | undefined {
  const health = getTopic("health").peek();
  const elapsedSeconds = (performance.now() - healthReceivedAtMs) / 1000;
  return health && +(health.t + elapsedSeconds + deadlineSeconds).toFixed(3);
}

let stopCount = 0;

/**
 * Returns a `sendCommand` for use after an await, such as a save. It carries the deadline of this call, and rejects if
 * Stop has been pressed since.
 */
export function deferCommand(): typeof sendCommand {
  const [deadline, initialStopCount] = [getDeadline(), stopCount];
  return (name, fields) =>
    stopCount === initialStopCount
      ? sendCommand(name, Object.assign({ deadline }, fields))
      : Promise.reject(new Error(getText("common.stopped-meanwhile")));
}

function publishCommand(name: keyof Commands, payload: { id: string; deadline?: number }): boolean {
  // A silent socket may deliver much later. That is harmless only for a stop.
  if (name === "stop") return publishMessage("cmd/stop", payload);
  const deadline = payload.deadline ?? getDeadline();
  if (isSilent() || deadline === undefined) return false;
  return publishMessage(`cmd/${name}`, { ...payload, deadline });
}

/**
 * Publishes `cmd/<name>` and awaits its reply. Rejects with a displayable message on an error reply or a timeout.
 * Commands are never queued, and the gateway rejects one that arrives after its deadline.
 */
export function sendCommand<Name extends keyof Commands>(name: Name, fields?: Commands[Name] & object): Promise<true> {
  if (name === "stop") stopCount++;
  if (name === "stop" && connectionState.peek() === "http-only") return stopOverHttp();
  // Replies are broadcast, so the id must be unique across clients.
  const id = createRandomId();
  if (!publishCommand(name, { ...fields, id })) {
    return Promise.reject(new Error(getText("common.not-sent")));
  }
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      unsubscribe();
      reject(createUnconfirmedError());
    }, replyTimeoutMs);
    const unsubscribe = subscribeTopic("reply", (reply) => {
      if (reply.id !== id) return;
      clearTimeout(timer);
      unsubscribe();
      if (reply.ok) resolve(true);
      else
        loadPayloadText(reply, "error").then((text) => reject(new Error(text || getText("common.command-rejected"))));
    });
  });
}

/** Without a socket the page receives no `health` warnings, so the reply's `warning` is thrown. */
async function stopOverHttp(): Promise<true> {
  const signal = AbortSignal.timeout(replyTimeoutMs);
  const { warning } = await fetchJson<Reply>("/api/cmd/stop", { method: "POST", signal }).catch((error) => {
    throw signal.aborted ? createUnconfirmedError() : error;
  });
  if (warning) throw new Error(await loadPayloadText(warning, "message"));
  return true;
}

const createUnconfirmedError = () => new Error(getText("common.unconfirmed"));
