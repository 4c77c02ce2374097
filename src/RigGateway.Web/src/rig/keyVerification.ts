import { batch, effect } from "@preact/signals";
import { candidateKey, instructorKey, keyRejected } from "./access";
import { fetchResponse, HttpError } from "./http";

const retryMs = 1000;
const timeoutMs = 15_000;

/** Verifies each `candidateKey` over HTTP, so that the current key, and Stop, keep working meanwhile. */
export function watchCandidateKey(): void {
  effect(() => {
    if (candidateKey.value !== null) void verifyCandidateKey(candidateKey.value);
  });
}

async function verifyCandidateKey(candidate: string): Promise<void> {
  const result = await checkKey(candidate);
  if (candidateKey.value !== candidate) return;
  if (result === "unanswered") {
    setTimeout(verifyCandidateKey, retryMs, candidate);
    return;
  }
  batch(() => {
    candidateKey.value = null;
    keyRejected.value = result === "refused";
    if (result === "accepted") instructorKey.value = candidate;
  });
}

export async function checkKey(password: string): Promise<"accepted" | "refused" | "unanswered"> {
  try {
    const signal = AbortSignal.timeout(timeoutMs);
    await fetchResponse("/api/access", { credentials: { username: "instructor", password }, signal });
    return "accepted";
  } catch (error) {
    return error instanceof HttpError && error.status === 401 ? "refused" : "unanswered";
  }
}
