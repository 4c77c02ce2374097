import type { ListedRig } from "../../rig";

export const rigStates = ["fault", "running", "stopped", "unknown", "stale", "offline"] as const;
export type RigState = (typeof rigStates)[number];

/** Summaries come every second. */
const staleAfterSeconds = 3.5;
const tracePoints = 100;
export const maxTextLength = 300;

const getProperty = (value: unknown, ...path: string[]) =>
  path.reduce((inner, name) => (inner as Record<string, unknown> | null | undefined)?.[name], value);
const toNumberOrNull = (value: unknown) => (typeof value === "number" && Math.abs(value) < 1000 ? value : null);
const toTextOrNull = (value: unknown) => (typeof value === "string" && value ? value.slice(0, maxTextLength) : null);

function parseProblem(value: unknown) {
  const message = toTextOrNull(getProperty(value, "message"));
  return message ? { message, message_ref: getProperty(value, "message_ref") } : null;
}

function parseHttpUrl(value: unknown): URL | null {
  try {
    const url = new URL(toTextOrNull(value) ?? "");
    return /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : null;
  } catch {
    return null;
  }
}

function getState({ online, age_seconds, summary }: ListedRig, isCurrent: boolean): RigState {
  if (!online) return "offline";
  if (!isCurrent || (age_seconds ?? Infinity) > staleAfterSeconds) return "stale";
  return (
    (["fault", "running", "stopped"] as const).find((state) => state === getProperty(summary, "pacing", "state")) ??
    "unknown"
  );
}

/** Validates an untrusted summary; a missing or invalid value becomes null. `isCurrent` is false while offline. */
export function parseRig(listedRig: ListedRig, isCurrent: boolean) {
  const { id, own, summary, age_seconds } = listedRig;
  const getBeatValue = (name: string) => toNumberOrNull(getProperty(summary, "beat", name));
  const trace = getProperty(summary, "trace");
  return {
    id,
    own,
    state: getState(listedRig, isCurrent),
    silentSeconds: (age_seconds ?? 0) > staleAfterSeconds ? age_seconds : null,
    driver: (["protocol", "reflex", "pressure"] as const).find(
      (driver) => driver === getProperty(summary, "pacing", "driver"),
    ),
    simulated: getProperty(summary, "simulated") === true,
    url: parseHttpUrl(getProperty(summary, "url")),
    systolic: getBeatValue("systolic_mmhg"),
    diastolic: getBeatValue("diastolic_mmhg"),
    bpm: getBeatValue("bpm"),
    flow: getBeatValue("flow_l_min"),
    problem: parseProblem(getProperty(summary, "pacing", "fault")) ?? parseProblem(getProperty(summary, "warning")),
    alarm: getProperty(summary, "warning", "level") === "alarm",
    trace: Array.isArray(trace) ? trace.slice(-tracePoints).map(toNumberOrNull) : [],
  };
}

export type RigSummary = ReturnType<typeof parseRig>;

/** An SVG path in a 100 by 100 box. The box spans at least 40 mmHg, so that noise does not look like a pulse. */
export function getTracePath(trace: (number | null)[]): string {
  const values = trace.filter((value) => value !== null);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const scaleY = (value: number) => 50 - (100 * (value - (low + high) / 2)) / Math.max(40, high - low);
  const formatPoint = (value: number, i: number) =>
    `${+((100 * i) / (tracePoints - 1)).toFixed(1)} ${Math.round(scaleY(value))}`;
  return trace
    .map((value, i) =>
      value === null ? "" : `${typeof trace[i - 1] === "number" ? "L" : "M"}${formatPoint(value, i)}`,
    )
    .join("");
}
