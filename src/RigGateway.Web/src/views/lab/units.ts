import { signal } from "@preact/signals";
import type { LabUnits } from "../../rig";
import { fetchJson, formatSignificant } from "../../ui";
import { getUnitSystem } from "./state";

const units = signal<LabUnits | undefined>(undefined);

export async function loadUnits(signal: AbortSignal): Promise<void> {
  units.value ??= await fetchJson<LabUnits>("/api/lab/units", { signal });
}

/** The selected system's unit of `quantity`, or undefined for medical units. */
export function getSelectedUnit(quantity: keyof LabUnits) {
  const system = getUnitSystem();
  return system && units.value?.[quantity][system];
}

/** Formats `medicalValue` in the selected system, or else in SI. It is blank until the units have loaded. */
export function formatConverted(medicalValue: number, quantity: keyof LabUnits): string {
  const unit = units.value?.[quantity][getUnitSystem() ?? "si"];
  return unit ? `${formatSignificant(medicalValue * unit.factor, 3)}\u00a0${unit.symbol}` : "\u00a0";
}
