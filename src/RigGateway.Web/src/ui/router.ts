import { signal } from "@preact/signals";
import { submitKey } from "../rig/access";

/** `#/lab?model=wk3` is the view `lab` with the parameter `model`. */
export interface Route {
  view: string;
  params: URLSearchParams;
}

/** A null or undefined value leaves its parameter out. */
export type RouteParams = Record<string, string | number | boolean | null | undefined>;

export const route = signal(readRoute());
let pendingWrite: ReturnType<typeof setTimeout> | undefined;

addEventListener("hashchange", () => {
  clearTimeout(pendingWrite);
  route.value = readRoute();
});

function readRoute(): Route {
  // The fragment is never sent to the server. Remove the key from the address bar before it can be copied.
  const [, key, nextView] = /^#key=(.*?)(?:&next=(\/.*))?$/.exec(location.hash) ?? [];
  if (key !== undefined) {
    submitKey(new URLSearchParams(`key=${key.replaceAll("+", "%2B")}`).get("key") ?? "");
    const defaultView = matchMedia("(width < 48rem)").matches ? "/control" : "/live";
    history.replaceState(null, "", `#${nextView ?? defaultView}`);
  }
  const [, view, query] = /^#?\/?([^?]*)\??(.*)/.exec(location.hash) ?? [];
  return { view: view || "live", params: new URLSearchParams(query) };
}

function mergeParams(params: URLSearchParams, changes: RouteParams): URLSearchParams {
  const result = new URLSearchParams(params);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null || value === undefined) result.delete(name);
    else result.set(name, String(value));
  }
  return result;
}

const formatRoute = ({ view, params }: Route) => `#/${view}?${params}`.replace(/\?$/, "").replaceAll("%2C", ",");

/** A link to a view, for an `<a href>` or for `location.hash`. */
export const getHref = (view: string, params: RouteParams = {}) =>
  formatRoute({ view, params: mergeParams(new URLSearchParams(), params) });

const latestHrefs = new Map<string, string>();
route.subscribe((current) => latestHrefs.set(current.view, formatRoute(current)));

/** A link to a view with the parameters that it last had in this tab. */
export const getLatestHref = (view: string) => latestHrefs.get(view) ?? getHref(view);

export const getParam = (name: string): string | null => route.value.params.get(name);

export function getNumberParam(name: string, fallback: number): number {
  const value = Number(getParam(name) || Number.NaN);
  return Number.isFinite(value) ? value : fallback;
}

/** Merges `changes` into the current route's parameters, without adding a history entry. */
export function setParams(changes: RouteParams): void {
  route.value = { view: route.value.view, params: mergeParams(route.value.params, changes) };
  // Debounced, because Safari throws if replaceState is called at a slider's event rate.
  clearTimeout(pendingWrite);
  const { hash } = location;
  pendingWrite = setTimeout(() => {
    // A navigation may have changed the hash before its event is handled.
    if (location.hash === hash) history.replaceState(null, "", formatRoute(route.value));
  }, 150);
}
