import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { online, type SystemState, unlocked } from "../../rig";
import { fetchJson, fetchResponse } from "../../ui";

export interface Machine extends SystemState {
  /** The gateway's clock minus this device's. */
  clockOffsetMs: number;
}

const machine = signal<Machine | undefined>(undefined);

async function loadMachine(): Promise<void> {
  const state = await fetchJson<SystemState>("/api/system");
  machine.value = { ...state, clockOffsetMs: Date.parse(state.utc) - Date.now() };
}

/** Loads `/api/system` at each connection. Returns undefined unless the page is unlocked. */
export function useMachine(): Machine | undefined {
  const reachable = online.value && unlocked.value;
  // On failure, the previous value remains.
  useEffect(() => void (reachable && loadMachine().catch(() => {})), [reachable]);
  return unlocked.value ? machine.value : undefined;
}

export const isClockWrong = ({ installed, network_sets_clock, clockOffsetMs }: Machine) =>
  installed && !network_sets_clock && Math.abs(clockOffsetMs) >= 60_000;

export async function setClock(): Promise<void> {
  await fetchResponse("/api/system/clock", { method: "PUT", body: { utc: new Date().toISOString() } });
  await loadMachine();
}
