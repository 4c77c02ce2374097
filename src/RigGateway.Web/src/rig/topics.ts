import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Calibration, Topics as Described, SampleBatch, Sensor } from "../api";

/** Each channel that the settings name has topics of its own. */
type Topics = Described &
  Record<`sensors/${string}`, Sensor> &
  Record<`samples/${string}`, SampleBatch> &
  Record<`calibration/${string}`, Calibration>;

const latestPayloads = new Map<string, Signal<unknown>>();
const listeners = new Set<{ name: string; onMessage: (payload: never) => void }>();

function getOrCreateSignal(name: string): Signal<unknown> {
  const payload = latestPayloads.get(name) ?? signal<unknown>();
  latestPayloads.set(name, payload);
  return payload;
}

/** A signal with the last payload of `rig/<id>/<name>`. */
export function getTopic<Name extends keyof Topics>(name: Name) {
  return getOrCreateSignal(name) as ReadonlySignal<Topics[Name] | undefined>;
}

/** Whether the rig pulses although the pump is stopped. */
export const isOnManualTiming = computed(
  () => getTopic("health").value?.warnings.some(({ code }) => code === "manual-timing") ?? false,
);

/** Calls `onMessage` for each payload of topic `name`. Returns the unsubscribe function. */
export function subscribeTopic<Name extends keyof Topics>(
  name: Name,
  onMessage: (payload: Topics[Name]) => void,
): () => void {
  const listener = { name, onMessage };
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Updates the topic's signal and calls its listeners. An undefined `payload` clears the topic. */
export function dispatchMessage(name: string, payload: unknown): void {
  batch(() => {
    getOrCreateSignal(name).value = payload;
    for (const listener of listeners) {
      if (listener.name === name && payload !== undefined) listener.onMessage(payload as never);
    }
  });
}

export function clearTopics(): void {
  for (const payload of latestPayloads.values()) payload.value = undefined;
}
