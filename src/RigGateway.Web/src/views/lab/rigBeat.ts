import type { LabRig } from "../../rig";
import { fetchJson, getParam, setParams } from "../../ui";
import { setLabValues } from "./state";

const sampleCount = 64;

/** One measured beat, evenly sampled from its foot. It is stored in the route parameters. */
export interface RigBeat {
  period: number;
  mmHg: number[];
  simulated: boolean;
}

export function getRigBeat(): RigBeat | undefined {
  const [period = 0, ...mmHg] =
    getParam("rig")
      ?.split(",", sampleCount + 1)
      .map(Number) ?? [];
  const isValid = period >= 0.2 && period <= 3 && mmHg.length === sampleCount && mmHg.every(Number.isFinite);
  return isValid ? { period, mmHg, simulated: getParam("rig_simulated") !== null } : undefined;
}

export const clearRigBeat = () => setParams({ rig: null, rig_simulated: null, rig_settling: null });

/** Copies the twin's parameters, the pump's rhythm and the latest beat into the route parameters. */
export async function loadRigParameters(signal: AbortSignal): Promise<void> {
  const { model, values, pressure_mmhg, simulated, settled } = await fetchJson<LabRig>("/api/lab/rig", { signal });
  setLabValues(values);
  const rig = [(60 / values.bpm).toFixed(3), ...pressure_mmhg].join();
  setParams({ model, view: null, rig, rig_simulated: simulated ? 1 : null, rig_settling: settled ? null : 1 });
}
