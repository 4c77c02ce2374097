import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

export interface DigestRequest {
  realm: string;
  nonce: string;
  nonceCount: number;
  clientNonce: string;
  method: string;
  /** The path and query, as they are sent. */
  target: string;
}

const computeHash = (...parts: string[]) => bytesToHex(sha256(utf8ToBytes(parts.join(":"))));

/** The value of `Authorization` for HTTP Digest authentication with SHA-256 (RFC 7616). */
export function createDigestHeader(
  { username, password }: { username: string; password: string },
  { realm, nonce, nonceCount, clientNonce: cnonce, method, target: uri }: DigestRequest,
): string {
  const nc = nonceCount.toString(16).padStart(8, "0");
  const response = computeHash(
    computeHash(username, realm, password),
    nonce,
    nc,
    cnonce,
    "auth",
    computeHash(method, uri),
  );
  const quoted = Object.entries({ username, realm, nonce, uri, cnonce, response }).map(
    ([name, value]) => `${name}=${JSON.stringify(value)}`,
  );
  return /* untranslated: a header */ `Digest ${quoted.join(", ")}, algorithm=SHA-256, qop=auth, nc=${nc}`;
}
