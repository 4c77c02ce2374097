import { computed, effect, signal } from "@preact/signals";
import { createStoredSignal } from "../rig/storedSignal";

type Theme = "light" | "dark";

const darkQuery = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(darkQuery.matches);
darkQuery.addEventListener("change", () => {
  systemIsDark.value = darkQuery.matches;
});

const storedTheme = createStoredSignal<Theme | null>("theme", null);
export const theme = computed<Theme>(() => storedTheme.value ?? (systemIsDark.value ? "dark" : "light"));

/** Selecting the system's theme removes the stored override. */
export function toggleTheme(): void {
  const other = theme.value === "dark" ? "light" : "dark";
  storedTheme.value = (other === "dark") === systemIsDark.value ? null : other;
}

const tokens = new Map<string, string>();

effect(() => {
  document.documentElement.dataset.theme = theme.value;
  tokens.clear();
});

/** The computed value of the CSS property `--name`, for canvas drawing. */
export function getDesignToken(name: string): string {
  const value = tokens.get(name) || getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  tokens.set(name, value);
  return value;
}

/** Data colours. The first four denote their quantity; `a` to `f` distinguish other series. */
export type Color = "pressure" | "flow" | "model" | "volume" | "text" | "muted" | "a" | "b" | "c" | "d" | "e" | "f";
