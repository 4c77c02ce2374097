import { hmac } from "@noble/hashes/hmac.js";
import { pbkdf2 } from "@noble/hashes/pbkdf2.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";

// The client's side of SCRAM-SHA-256 (RFC 5802 and RFC 7677). The server's signature is not checked, because whoever
// could impersonate the server could also replace this script.

const gs2Header = "n,,";

// The gateway keeps its salt while it runs, so a reconnection need not wait for PBKDF2 again.
let cachedKey: { input: string; clientKey: Uint8Array } | undefined;

export const createClientFirst = (username: string, clientNonce: string) =>
  `${gs2Header}n=${username},r=${clientNonce}`;

export function createClientFinal(password: string, clientFirst: string, serverFirst: string): string {
  const [nonce = "", salt = "", iterations = ""] = serverFirst.split(",").map((attribute) => attribute.slice(2));
  const clientKey = deriveClientKey(password, salt, Number(iterations));
  const withoutProof = `c=${btoa(gs2Header)},r=${nonce}`;
  const authMessage = [clientFirst.slice(gs2Header.length), serverFirst, withoutProof].join(",");
  const signature = hmac(sha256, sha256(clientKey), utf8ToBytes(authMessage));
  const proof = clientKey.map((byte, index) => byte ^ (signature[index] ?? 0));
  return `${withoutProof},p=${btoa(String.fromCharCode(...proof))}`;
}

function deriveClientKey(password: string, salt: string, iterations: number): Uint8Array {
  const input = [salt, iterations, password].join();
  if (cachedKey?.input !== input) {
    const saltBytes = Uint8Array.from(atob(salt), (character) => character.charCodeAt(0));
    const saltedPassword = pbkdf2(sha256, password, saltBytes, { c: iterations, dkLen: sha256.outputLen });
    const clientKey = hmac(sha256, saltedPassword, utf8ToBytes(/* untranslated: RFC 5802 */ "Client Key"));
    cachedKey = { input, clientKey };
  }
  return cachedKey.clientKey;
}
