import { computed, signal } from "@preact/signals";
import type { MqttClient } from "mqtt";
import type { Info } from "../api";
import { getCredentials, instructorKey, rejectKey, unlocked, viewerPassword } from "./access";
import { fetchJson, HttpError } from "./http";
import { checkKey } from "./keyVerification";
import { isAuthFailure, loadSocketFactory } from "./socket";
import { clearTopics, dispatchMessage, getTopic } from "./topics";

/**
 * `silent`: the socket looks open but nothing arrives, as after a screen lock. `password`: a viewer must give one.
 * `http-only`: HTTPS works but the socket never has, as on an iPhone that does not trust the certificate.
 */
export type ConnectionState = "connecting" | "live" | "silent" | "lost" | "password" | "http-only";

export const connectionState = signal<ConnectionState>("connecting");
export const online = computed(() => connectionState.value === "live");

/** Incremented at each subscription, to trigger a fetch of the missed history. */
export const subscriptionCount = signal(0);

// The gateway sends `health` every second, and stale data must be marked within two.
const silenceTimeoutMs = 1600;
const reconnectTimeoutMs = 5000;
const connectTimeoutMs = 15_000;
const retryMs = 1000;

let client: MqttClient | undefined;
let attempt = new AbortController();
let lastMessageAtMs = 0;

const isHttps = location.protocol === "https:";

/** Connects, and reconnects after a disconnection or a change of credentials. */
export function startConnection(): void {
  computed(() => JSON.stringify([instructorKey.value, viewerPassword.value])).subscribe(openConnection);
  setInterval(checkSilence, 200);
  document.addEventListener("visibilitychange", checkSilence);
}

/** Publishes `rig/<id>/<name>` without queueing. Returns false if the socket is closed. */
export function publishMessage(name: string, payload: object): boolean {
  if (!client?.connected) return false;
  client.publish(`rig/${getTopic("info").peek()?.id}/${name}`, JSON.stringify(payload));
  return true;
}

/** Uses wall time, because the monotonic clock pauses while a phone sleeps. */
export const isSilent = () => Math.abs(Date.now() - lastMessageAtMs) > silenceTimeoutMs;

function checkSilence(): void {
  if (!client?.connected || !isSilent()) return;
  if (Math.abs(Date.now() - lastMessageAtMs) > reconnectTimeoutMs) scheduleReconnect();
  else if (connectionState.value === "live") connectionState.value = "silent";
}

function closeConnection(): AbortSignal {
  attempt.abort();
  attempt = new AbortController();
  client?.removeAllListeners().on("error", () => {});
  client?.end(true);
  client = undefined;
  return attempt.signal;
}

function scheduleReconnect(): void {
  // A client exists only once this attempt's HTTP request has succeeded.
  const isSocketBlocked = isHttps && client !== undefined && lastMessageAtMs === 0;
  const abortSignal = closeConnection();
  connectionState.value = isSocketBlocked ? "http-only" : "lost";
  setTimeout(() => abortSignal.aborted || openConnection(), retryMs);
}

// Each attempt has a client of its own, so no message can outlive the connection that it was meant for.
async function openConnection(): Promise<void> {
  const [abortSignal, credentials] = [closeConnection(), getCredentials()];
  if (connectionState.peek() !== "lost" && connectionState.peek() !== "http-only") connectionState.value = "connecting";
  setTimeout(
    () => abortSignal.aborted || client?.connected || connectionState.value === "password" || scheduleReconnect(),
    connectTimeoutMs,
  );
  try {
    const [info, openSocket] = await Promise.all([
      fetchJson<Info>("/api/info", { signal: abortSignal }),
      loadSocketFactory(credentials),
    ]);
    if (abortSignal.aborted) return;
    if (info.started_utc !== getTopic("info").value?.started_utc) clearTopics();
    dispatchMessage("info", info);
    client = openSocket();
    const withKey = credentials?.username === "instructor";
    attachHandlers(client, `rig/${info.id}/`, withKey);
    if (isHttps && withKey && !unlocked.value) void unlockOverHttp(credentials.password);
  } catch (error) {
    if (abortSignal.aborted) return;
    if (error instanceof HttpError && error.status === 401) handleAuthFailure();
    else scheduleReconnect();
  }
}

/** Marks and backups need only HTTPS, so they must not wait for a socket that the browser may never open. */
async function unlockOverHttp(password: string): Promise<void> {
  const result = await checkKey(password);
  if (instructorKey.value !== password) return;
  if (result === "accepted") unlocked.value = true;
  if (result === "refused") rejectKey();
}

function handleAuthFailure(): void {
  closeConnection();
  if (instructorKey.value === null) connectionState.value = "password";
  else rejectKey();
}

function attachHandlers(socket: MqttClient, prefix: string, withKey: boolean): void {
  socket.on("connect", () => {
    lastMessageAtMs = Date.now();
    unlocked.value = withKey;
    socket.subscribe(`${prefix}#`, (error) => error || subscriptionCount.value++);
  });
  socket.on("message", (path, bytes) => {
    const [name, text] = [path.slice(prefix.length), bytes.toString()];
    if (text === "offline") return scheduleReconnect();
    lastMessageAtMs = Date.now();
    connectionState.value = "live";
    if (!name.startsWith("cmd/")) dispatchMessage(name, text.startsWith("{") ? JSON.parse(text) : text || undefined);
  });
  socket.on("error", (error) => (isAuthFailure(error) ? handleAuthFailure() : scheduleReconnect()));
  socket.on("close", scheduleReconnect);
}
