import type { Capture, Exercise, Verdicts } from "../../rig";
import { fetchJson, useLoad } from "../../ui";
import type { StudentWork } from "./exercise";

const emptyCurve = { t: [], v: [] };

// Limits the request rate while a student types.
const minIntervalMs = 250;
let lastRequestMs = -Infinity;

/** Marking needs only a capture's quantities and residuals. */
const omitCurves = (capture: Capture): Capture => ({
  ...capture,
  pressure: emptyCurve,
  flow: emptyCurve,
  mean_beat: emptyCurve,
  fits: capture.fits.map((fit) => ({ ...fit, pressure_mmhg: [] })),
});

const mapValues = <T, U>(record: Record<string, T | undefined>, convert: (value: T) => U) =>
  Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) => (value === undefined ? [] : [[name, convert(value)]])),
  );

/**
 * Asks the gateway to mark `studentWork`. `verdicts` omits each answer that has changed since the last response, and
 * is undefined until the first request has ended.
 * @param code The student's code, which selects their class's copy of the exercise.
 */
export function useVerdicts(exercise: Exercise, { answers, captures }: StudentWork, code: string | undefined) {
  const work = { answers: mapValues(answers, (value) => ({ value })), captures: mapValues(captures, omitCurves) };
  const { result, error } = useLoad(
    async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, lastRequestMs + minIntervalMs - performance.now()));
      lastRequestMs = performance.now();
      return { answers, ...(await fetchJson<Verdicts>("/api/class/verdicts", { body: { code, work }, signal })) };
    },
    [exercise, JSON.stringify(work)],
  );
  const isCurrent = (id: string) => JSON.stringify(result?.answers[id]) === JSON.stringify(answers[id]);
  const entries = Object.entries(result?.questions ?? {}).filter(([id]) => isCurrent(id));
  return { verdicts: result || error ? Object.fromEntries(entries) : undefined, error };
}
