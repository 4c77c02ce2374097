import type { JobLine, Problem } from "../api";
import { getText, language } from "../language";
import { type Credentials, getCredentials } from "./access";
import { fetchWithDigest } from "./digestFetch";

/** `message` is displayable. `status` is 0 if the gateway was unreachable. */
export class HttpError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly problem?: Partial<Problem>,
  ) {
    super(message);
  }
}

export interface RequestOptions {
  /** GET by default, or POST when there is a body. */
  method?: string;
  /** Undefined values are left out, and an array repeats its name. */
  query?: Record<string, string | number | boolean | undefined | readonly (string | number)[]>;
  /** A Blob, File or FormData is sent as it is, and anything else as JSON. */
  body?: unknown;
  accept?: string;
  signal?: AbortSignal;
  /** Defaults to the stored credentials. */
  credentials?: Credentials;
}

/** Receives a job's completed fraction, or its queue position. */
export type ProgressCallback = (state: Pick<JobLine, "progress" | "place">) => void;

/** Sends an authenticated request. Throws an HttpError unless the status is 2xx. */
export async function fetchResponse(path: string, options: RequestOptions = {}): Promise<Response> {
  const { method, query = {}, body, accept, signal, credentials = getCredentials() } = options;
  const url = new URL(path, location.origin);
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
  }
  const isRawBody = body === undefined || body instanceof Blob || body instanceof FormData;
  const headers = new Headers({
    Accept: accept ?? "application/json",
    "Accept-Language": language,
    Prefer: "field-labels",
  });
  if (!isRawBody) headers.set("Content-Type", "application/json");

  const init = {
    method: method ?? (body === undefined ? "GET" : "POST"),
    body: isRawBody ? body : JSON.stringify(body),
    headers,
    signal,
  };
  const response = await fetchWithDigest(url, init, credentials).catch((error) => {
    throw signal?.aborted ? error : new HttpError(getText("common.unreachable"), 0);
  });
  if (response.ok) return response;
  const problem: Partial<Problem> | undefined = await response.json().catch(() => undefined);
  throw new HttpError(
    problem?.detail ?? getText("common.http-status", { status: response.status }),
    response.status,
    problem,
  );
}

export async function fetchJson<T>(path: string, options?: RequestOptions): Promise<T> {
  return (await fetchResponse(path, options)).json();
}

/** Runs a route of the job queue. Aborting cancels the job. */
export async function runJob<T>(path: string, options: RequestOptions, onProgress: ProgressCallback): Promise<T> {
  const response = await fetchResponse(path, { ...options, accept: "application/x-ndjson" });
  if (!response.body || !response.headers.get("Content-Type")?.includes("ndjson")) return response.json();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let partialLine = "";
  for (let done = false; !done; ) {
    const chunk = await reader.read().catch(() => ({ done: true, value: undefined }));
    done = chunk.done;
    const lines = (partialLine + (chunk.value ?? "")).split("\n");
    partialLine = lines.pop() ?? "";
    for (const line of lines.filter((text) => text.trim())) {
      const message: JobLine = JSON.parse(line);
      if (message.error) throw new HttpError(message.error, response.status, message);
      if (message.result !== undefined) return message.result as T;
      onProgress(message);
    }
  }
  options.signal?.throwIfAborted();
  throw new HttpError(getText("common.job-interrupted"), 0);
}

/** The response body as a file, named by Content-Disposition unless `name` is given. */
export async function fetchFile(path: string, options?: RequestOptions, name?: string): Promise<File> {
  const query = { locale: language, ...options?.query };
  const response = await fetchResponse(path, { accept: "*/*", ...options, query });
  const header = response.headers.get("Content-Disposition") ?? "";
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(header)?.[1];
  const serverFileName = encoded ? decodeURIComponent(encoded) : /filename="?([^";]+)/i.exec(header)?.[1];
  const content = await response.blob();
  return new File([content], name ?? serverFileName ?? "download", { type: content.type });
}

export const downloadFile = (...request: Parameters<typeof fetchFile>) => fetchFile(...request).then(saveFile);

export function saveFile(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
