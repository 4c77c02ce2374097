import { computed, signal } from "@preact/signals";
import { getTopic, type ReflexState, subscribeTopic } from "../../rig";

export const trendSeconds = 120;

/** The reflex at each of its recent beats, since this view was first opened. */
export const reflexHistory = signal<(ReflexState & { t: number })[]>([]);

subscribeTopic("reflex", ({ t, ...state }) => {
  if (t === null) return;
  reflexHistory.value = [
    ...reflexHistory.value.filter((entry) => entry.t < t && entry.t > t - trendSeconds),
    { t, ...state },
  ];
});

// A restart resets the gateway's time.
computed(() => getTopic("info").value?.started_utc).subscribe(() => {
  reflexHistory.value = [];
});
