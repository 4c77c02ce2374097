import { signal } from "@preact/signals";
import { createStore, del, get, set } from "idb-keyval";

// If IndexedDB is blocked or full, files are kept only in `fileCache`.
const store = createStore("rig-gateway.compared-files", "files");
const fileCache = signal<ReadonlyMap<string, File | null>>(new Map());
const requestedKeys = new Set<string>();

function cacheFile(key: string, file: File | null = null): void {
  fileCache.value = new Map(fileCache.value).set(key, file);
}

/** Also catches synchronous errors, which `indexedDB.open` throws where storage is blocked. */
const ignoreErrors = <T>(operation: () => Promise<T>) =>
  Promise.resolve()
    .then(operation)
    .catch(() => undefined);

/** Returns the key of the stored `file`. */
export async function storeFile(file: File): Promise<string> {
  const key = crypto.getRandomValues(new Uint32Array(3)).join("-");
  cacheFile(key, file);
  await ignoreErrors(() => set(key, file, store));
  return key;
}

export const deleteFile = (key: string) => ignoreErrors(() => del(key, store));

/** Returns undefined while loading, after which the calling component renders again, and null if `key` is missing. */
export function getStoredFile(key: string): File | null | undefined {
  if (!fileCache.value.has(key) && !requestedKeys.has(key)) {
    requestedKeys.add(key);
    ignoreErrors(() => get<File>(key, store)).then((file) => cacheFile(key, file));
  }
  return fileCache.value.get(key);
}
