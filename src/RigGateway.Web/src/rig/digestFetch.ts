import type { Credentials } from "./access";

// The gateway accepts a nonce for five minutes.
const maxNonceAgeMs = 4 * 60_000;

let latestNonce = { value: "", receivedAt: 0 };
let nonceCount = 0;

// Identifies this tab for fair queueing behind a shared router, and requests a nonce with each response.
const clientId = Math.random().toString(36).slice(2);

/** crypto.randomUUID needs HTTPS. */
export const createRandomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/**
 * `fetch`, with a digest that proves the credentials. It signs with the nonce of the latest response, so a second round
 * trip is needed only after a long silence or a restart of the gateway.
 */
export async function fetchWithDigest(url: URL, init: RequestInit, credentials?: Credentials): Promise<Response> {
  if (!credentials) return sendRequest(url, init);
  if (Math.abs(Date.now() - latestNonce.receivedAt) > maxNonceAgeMs) {
    await sendRequest(new URL("/healthz", url), { signal: init.signal });
  }
  const response = await sendSignedRequest(url, init, credentials);
  const isStale = response.status === 401 && response.headers.get("WWW-Authenticate")?.includes("stale=true");
  return isStale ? sendSignedRequest(url, init, credentials) : response;
}

async function sendSignedRequest(url: URL, init: RequestInit, credentials: Credentials): Promise<Response> {
  const { createDigestHeader } = await import("./digest");
  const headers = new Headers(init.headers);
  const digest = createDigestHeader(credentials, {
    realm: "rig-gateway",
    nonce: latestNonce.value,
    nonceCount: ++nonceCount,
    clientNonce: createRandomId(),
    method: init.method ?? "GET",
    target: url.pathname + url.search,
  });
  headers.set("Authorization", digest);
  return sendRequest(url, { ...init, headers });
}

async function sendRequest(url: URL, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set("Rig-Client", clientId);
  // Without "omit", the browser would answer a Digest challenge with a login dialog of its own. A cached response
  // would hold an expired nonce.
  const response = await fetch(url, { ...init, headers, credentials: "omit", cache: "no-store" });
  const value = /nextnonce="([^"]+)"/.exec(response.headers.get("Authentication-Info") ?? "")?.[1];
  if (value) latestNonce = { value, receivedAt: Date.now() };
  return response;
}
