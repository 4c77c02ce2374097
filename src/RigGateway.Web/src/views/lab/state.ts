import { getText } from "../../language";
import { getNumberParam, getParam, setParams } from "../../ui";
import { parseModelNames } from "./models";
import { defaults, type LabValues, normalizeValue, type ParameterName } from "./values";

// All state is in the route parameters, so that a link reproduces it. Default values are omitted.

export const plotOptions = [
  ["beat", getText("lab.beat")],
  ["loop", getText("lab.loop")],
  ["settling", getText("lab.settling")],
  ["decay", getText("lab.decay")],
  ["bode", "Bode"],
  ["linear", getText("lab.linear-z")],
] as const;

export type PlotKind = (typeof plotOptions)[number][0];

const names = Object.keys(defaults) as ParameterName[];

export const getPlotKind = (): PlotKind => plotOptions.find(([view]) => view === getParam("view"))?.[0] ?? "beat";
export const getSelectedModels = () => parseModelNames(getParam("model"));
/** Undefined means mmHg, mL and seconds, which the route parameters always use. */
export const getUnitSystem = () => (["si", "cgs"] as const).find((system) => system === getParam("units"));
export const getLabValues = () =>
  Object.fromEntries(
    names.map((name) => [name, normalizeValue(name, getNumberParam(name, defaults[name]))]),
  ) as LabValues;

export function setLabValues(values: Partial<Record<ParameterName, number | null>>): void {
  for (const name of names) {
    const value = values[name] ?? undefined;
    if (value !== undefined)
      setParams({ [name]: normalizeValue(name, value) === defaults[name] ? null : normalizeValue(name, value) });
  }
}
