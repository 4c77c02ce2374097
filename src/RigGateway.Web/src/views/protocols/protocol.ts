import { limits } from "../../api/cmd-protocol";
import { getText } from "../../language";
import type { Cue, Plan } from "../../rig";
import { formatDuration } from "../../ui/format";

export const getProtocolPath = (id: string) => `/api/protocols/${encodeURIComponent(id)}`;

/** Formats the duration, as a range if the protocol waits for the instructor or for a steady pressure. */
export function formatLength({
  seconds,
  longest_seconds: maxSeconds,
}: Pick<Plan, "seconds" | "longest_seconds">): string {
  const min = formatDuration(seconds ?? 0);
  if (maxSeconds === seconds) return min;
  return maxSeconds === null
    ? getText("protocols.min-length", { min })
    : getText("shared.range", { from: min, to: formatDuration(maxSeconds) });
}

/** A step plot that holds each of `values` for its period. A pause is a gap. */
export function createStepSeries(periods: number[], values: number[], pauses: Plan["pauses"] = []) {
  const [x, y]: [number[], (number | null)[]] = [[], []];
  function addSegment(seconds: number, value: number | null): void {
    const start = x.at(-1) ?? 0;
    x.push(start, start + seconds);
    y.push(value, value);
  }
  const pendingPauses = [...(pauses ?? [])];
  for (let beat = 0; beat <= periods.length; beat++) {
    while (pendingPauses[0]?.beat === beat) addSegment(pendingPauses.shift()?.seconds ?? 0, null);
    if (beat < periods.length) addSegment(periods[beat] ?? 0, values[beat] ?? null);
  }
  return { x, y };
}

/** Groups `cues` by time, omitting steps and empty prompts. */
export function groupCuesByTime<T extends Pick<Cue, "seconds" | "kind" | "text">>(
  cues: T[],
): { seconds: number; cues: T[] }[] {
  const visible = cues.filter(({ kind, text }) => kind !== "step" && (kind !== "prompt" || text));
  const times = [...new Set(visible.map(({ seconds }) => seconds))];
  return times.map((seconds) => ({ seconds, cues: visible.filter((cue) => cue.seconds === seconds) }));
}

/** A file's name as an id that the gateway accepts. */
export const toProtocolId = (fileName: string) =>
  fileName
    .normalize()
    .replace(/\.[^.]*$/, "")
    .replace(/[^\p{L}\p{Nd}_ -]+/gu, "-")
    .slice(0, limits.name.maxLength);
