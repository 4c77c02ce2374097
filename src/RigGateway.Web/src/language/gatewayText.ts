import { signal } from "@preact/signals";
import { language } from ".";
import { formatRef } from "./messageRef";
import type { Template } from "./template";

type Payload<Field extends string> = Partial<Record<Field, string | null>> | null | undefined;

const templates = signal<ReadonlyMap<string, Template>>(new Map());
const requests = new Map<string, Promise<void>>();
const loadTimeoutMs = 1000;

async function fetchArea(area: string): Promise<void> {
  const { importArea } = await import("./gatewayAreas");
  const entries = Object.entries(await importArea(language, area));
  templates.value = new Map([...templates.peek(), ...entries.map(([key, text]) => [`${area}.${key}`, text] as const)]);
}

/** Fetches `area` once. If that fails, its messages stay in English. */
export function loadGatewayArea(area: string): void {
  if (!requests.has(area))
    requests.set(
      area,
      fetchArea(area).catch(() => {}),
    );
}

function findTemplate(id: string): Template | undefined {
  loadGatewayArea(id.split(".")[0] ?? "");
  return templates.value.get(id);
}

/**
 * Renders `payload[field + "_ref"]` in the page's language. Returns the English `payload[field]` while the areas load,
 * after which the calling component renders again, or if the reference is absent or unknown.
 */
export function getPayloadText<Field extends string>(payload: Payload<Field>, field: Field): string {
  return formatRef(Object(payload)[`${field}_ref`], findTemplate) ?? payload?.[field] ?? "";
}

/** `getPayloadText` for a text that is not rendered again. It waits up to `loadTimeoutMs` for the areas. */
export async function loadPayloadText<Field extends string>(payload: Payload<Field>, field: Field): Promise<string> {
  loadGatewayArea("common");
  getPayloadText(payload, field);
  await Promise.race([Promise.all(requests.values()), new Promise((resolve) => setTimeout(resolve, loadTimeoutMs))]);
  return getPayloadText(payload, field);
}
