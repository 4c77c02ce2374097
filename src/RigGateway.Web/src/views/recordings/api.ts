import type { Envelopes } from "../../rig";
import { fetchJson } from "../../ui";

export type Channel = "pressure" | "flow" | "model";

export const getRecordingPath = (id: string) => `/api/recordings/${encodeURIComponent(id)}`;

export const fetchEnvelopes = (
  id: string,
  query: { from?: number; to?: number; slices: number },
  signal: AbortSignal,
) => fetchJson<Envelopes>(`${getRecordingPath(id)}/envelope`, { query, signal });
