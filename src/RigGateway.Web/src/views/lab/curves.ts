import type { LabCurves, ModelName } from "../../rig";
import { fetchJson } from "../../ui";
import type { PlotKind } from "./state";
import type { LabValues } from "./values";

export type CurveName = "pressure" | "outflow" | "modulus" | "phase_deg";

/** A response with the inputs of its request, which may differ from the current sliders. */
export interface LabResult extends LabCurves {
  view: PlotKind;
  values: LabValues;
}

// Limits each client to 20 requests a second, so that a class can share one Wi-Fi network.
const minIntervalMs = 50;
let lastRequestMs = 0;

export async function fetchCurves(
  view: PlotKind,
  models: ModelName[],
  values: LabValues,
  signal: AbortSignal,
): Promise<LabResult> {
  await new Promise((resolve) => setTimeout(resolve, lastRequestMs + minIntervalMs - performance.now()));
  lastRequestMs = performance.now();
  const { p0, cycles, ...settled } = values;
  const query = {
    model: models.join(),
    curves: view === "loop" || view === "settling" ? "beat" : view,
    ...(view === "settling" ? values : settled),
  };
  return { ...(await fetchJson<LabCurves>("/api/lab", { query, signal })), view, values };
}
