import { language, loadLanguage } from ".";

const key = "rig-gateway.language";

function getStoredLanguage(): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** Selects the language from `?lang=`, then localStorage, then `navigator.languages`. */
export async function initializeLanguage(): Promise<void> {
  const requested = new URLSearchParams(location.search).get("lang");
  await loadLanguage([requested, getStoredLanguage(), ...(navigator.languages ?? []), navigator.language]);
  document.documentElement.lang = language;
}

/** Stores `selected` and reloads the current view. */
export function switchLanguage(selected: string): void {
  const url = new URL(location.href);
  try {
    localStorage.setItem(key, selected);
    url.searchParams.delete("lang");
  } catch {
    url.searchParams.set("lang", selected);
  }
  history.replaceState(null, "", url);
  location.reload();
}
