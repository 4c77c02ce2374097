import { effect, type Signal, signal } from "@preact/signals";

/**
 * A signal that is persisted in localStorage as JSON and synchronised between tabs. If storage is blocked or full, the
 * value is kept in memory only.
 */
export function createStoredSignal<T>(name: string, initial: T): Signal<T> {
  const key = `rig-gateway.${name}`;

  function readValue(): T {
    try {
      return JSON.parse(localStorage.getItem(key) ?? "null") ?? initial;
    } catch {
      return initial;
    }
  }

  const value = signal(readValue());
  addEventListener("storage", (event) => {
    if (event.key === key) value.value = readValue();
  });
  effect(() => {
    const json = JSON.stringify(value.value);
    try {
      if (value.value === initial) localStorage.removeItem(key);
      else localStorage.setItem(key, json);
    } catch {
      // Blocked or full: the signal still holds the value.
    }
  });
  return value;
}
