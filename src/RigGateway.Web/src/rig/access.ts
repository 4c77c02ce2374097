import { signal } from "@preact/signals";

import { createStoredSignal } from "./storedSignal";

/** Stored until the page is locked or the gateway rejects the key. */
export const instructorKey = createStoredSignal<string | null>("key", null);
export const viewerPassword = createStoredSignal<string | null>("viewer-password", null);

/** Whether the gateway has accepted the key. It stays true while disconnected, so Stop stays visible. */
export const unlocked = signal(false);
export const keyRejected = signal(false);

/** Replaces `instructorKey` only if the gateway accepts it. */
export const candidateKey = signal<string | null>(null);

export function submitKey(input: string): void {
  const candidate = input.trim();
  keyRejected.value = false;
  if (!candidate || candidate === instructorKey.value) candidateKey.value = null;
  else if (instructorKey.value === null) instructorKey.value = candidate;
  else candidateKey.value = candidate;
}

function clearKey(): void {
  unlocked.value = false;
  instructorKey.value = null;
}

export function rejectKey(): void {
  keyRejected.value = true;
  clearKey();
}

// The HTTP and HTTPS origins have separate storage but share cookies, so a cookie propagates Lock between them.
const appliedLockId = createStoredSignal("lock-id", "");

function applyLockCookie(): void {
  const lockId = /\brig_lock=(\d+)/.exec(document.cookie)?.[1];
  if (lockId === undefined || lockId === appliedLockId.value) return;
  appliedLockId.value = lockId;
  clearKey();
}

applyLockCookie();
document.addEventListener("visibilitychange", applyLockCookie);

export function lockPage(): void {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS.
  document.cookie = /* untranslated: a cookie */ `rig_lock=${Date.now()}; Path=/; SameSite=Strict; Max-Age=31536000`;
  applyLockCookie();
  clearKey();
}

/** Used for SCRAM and Digest authentication. `password` is never transmitted. */
export interface Credentials {
  username: "instructor" | "viewer";
  password: string;
}

export function getCredentials(): Credentials | undefined {
  const [currentKey, password] = [instructorKey.peek(), viewerPassword.peek()];
  if (currentKey) return { username: "instructor", password: currentKey };
  return password ? { username: "viewer", password } : undefined;
}
