import { limits, defaults as settled } from "../../api/lab";

/** The lab's parameters, named as in the route and in `/api/lab`. */
export const defaults = { ...settled, cycles: limits.cycles.min };

export type LabValues = typeof defaults;
export type ParameterName = keyof LabValues;

/** Clamps `value` to the limits of `name`, and rounds it for the URL. */
export function normalizeValue(name: ParameterName, value: number): number {
  const { min, max } = limits[name];
  return Math.min(max, Math.max(min, name === "cycles" ? Math.round(value) : +value.toPrecision(6)));
}

// The systole's length is another way to state the duty; the stroke and the output, to state the peak flow.
export const getSystoleSeconds = ({ bpm, duty }: LabValues) => (duty * 60) / bpm;
export const getStrokeMl = (values: LabValues) => (values.peak_flow * getSystoleSeconds(values)) / 2;
export const getOutputLMin = (values: LabValues) => (getStrokeMl(values) * values.bpm) / 1000;
