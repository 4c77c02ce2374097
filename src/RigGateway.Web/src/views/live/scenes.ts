import { getText } from "../../language";
import { type Channel, getAdditionalChannels, getSamples } from "../../rig";
import { sliceSamples } from "../../rig/sampleBuffer";
import { type Band, getChannelStyle, type Origin, type Scene, type Trace } from "../../ui";
import { createAutoRange } from "./autoRange";
import { getDisplayedInfo, ghostWaveform, type Snapshot } from "./snapshot";

export const pressureAxis = { label: getText("common.pressure"), unit: "mmHg" };
export const flowAxis = { label: getText("common.flow"), unit: "mL/s" };
export const ghostStyle = { label: getText("live.ghost"), color: "muted", style: "dotted" } as const;

/** Data from the demo rig, or a replay of it, is never labelled as measured. */
export const getSensorLabel = () =>
  getDisplayedInfo()?.source === "demo"
    ? getText("common.demo-rig")
    : getDisplayedInfo()?.simulated
      ? getText("live.simulated")
      : getText("live.measured");
export const getSensorOrigin = (): Origin | undefined => (getDisplayedInfo()?.simulated ? "simulated" : undefined);

/** The last `seconds` of `channel`, with times relative to the snapshot's `end`. */
function getRecentPoints({ samples, end }: Snapshot, channel: string, seconds: number): Pick<Trace, "x" | "y"> {
  // The dash phase starts at the first point, so `from` is quantised to prevent flicker.
  const from = 4 * Math.floor((end - seconds - 0.2) / 4);
  const { t, v } = sliceSamples(getSamples(samples, channel), from, end + 0.2);
  return { x: t.map((time) => time - end), y: v };
}

export const getTraceStyle = (channel: Channel) =>
  getChannelStyle(getAdditionalChannels(getDisplayedInfo()).indexOf(channel));

/** The traces of the additional channels that measure `axisQuantity`. */
const createAdditionalTraces = (snapshot: Snapshot, axisQuantity: Channel["quantity"], seconds: number): Trace[] =>
  getAdditionalChannels(getDisplayedInfo())
    .filter(({ quantity }) => quantity === axisQuantity)
    .map((channel) => ({
      label: channel.name,
      ...getTraceStyle(channel),
      ...getRecentPoints(snapshot, channel.name, seconds),
    }));

function getSystoleBands({ edges, end }: Snapshot): Band[] {
  return edges.flatMap(({ t, phase }, i) =>
    phase === "systole" ? [{ from: t - end, to: (edges[i + 1]?.t ?? end) - end }] : [],
  );
}

/** `ghostWaveform`, repeated at each beat's onset. */
function createGhostTraces({ beats, beat, end }: Snapshot, channel: "pressure" | "flow", seconds: number): Trace[] {
  const waveform = ghostWaveform.value?.[channel];
  if (!waveform) return [];
  const onsets = beats.map(({ t }) => t).filter((onset) => onset > end - seconds - 2);
  // A beat is reported when it is over, which is the onset of the one in progress.
  if (beat) onsets.push(beat.t + 60 / beat.bpm);
  const segments = onsets.map((onset, i) => ({
    start: onset - end,
    ...sliceSamples(waveform, 0, (onsets[i + 1] ?? end) - onset),
  }));
  const x = segments.flatMap(({ start, t }) => [start, ...t.map((time) => start + time)]);
  return [{ ...ghostStyle, x, y: segments.flatMap(({ v }) => [NaN, ...v]) }];
}

const createTimeline = (snapshot: Snapshot, seconds: number) => ({
  x: { label: getText("common.time"), unit: "s", range: [-seconds, 0] as const },
  sampleTimes: getRecentPoints(snapshot, "pressure", seconds).x,
});
const [updatePressureRange, updateFlowRange] = [createAutoRange(10, [60, 140]), createAutoRange(10, [0, 120])];

export function createPressureScene(snapshot: Snapshot, seconds: number): Scene {
  const traces: Trace[] = [
    {
      label: getSensorLabel(),
      color: "pressure",
      width: 2.4,
      fill: true,
      ...getRecentPoints(snapshot, "pressure", seconds),
    },
    {
      label: getText("live.twin-model"),
      color: "model",
      style: "dashed",
      width: 1.7,
      ...getRecentPoints(snapshot, "model", seconds),
    },
    ...createAdditionalTraces(snapshot, "pressure", seconds),
    ...createGhostTraces(snapshot, "pressure", seconds),
  ];
  const y = { ...pressureAxis, range: updatePressureRange(traces) };
  return {
    title: getText("common.pressure"),
    origin: getSensorOrigin(),
    ...createTimeline(snapshot, seconds),
    y,
    traces,
    bands: getSystoleBands(snapshot),
  };
}

export function createFlowScene(snapshot: Snapshot, seconds: number, withInflow: boolean): Scene {
  const traces: Trace[] = [
    { label: getSensorLabel(), color: "flow", width: 2.4, fill: true, ...getRecentPoints(snapshot, "flow", seconds) },
    ...createAdditionalTraces(snapshot, "flow", seconds),
    ...createGhostTraces(snapshot, "flow", seconds),
  ];
  if (withInflow) {
    traces.push({
      label: getText("live.inflow-derived"),
      color: "volume",
      width: 1.2,
      ...getRecentPoints(snapshot, "inflow", seconds),
    });
  }
  return {
    title: getDisplayedInfo()?.flow_position === "inflow" ? getText("common.inflow") : getText("common.outflow"),
    origin: getSensorOrigin(),
    ...createTimeline(snapshot, seconds),
    y: { ...flowAxis, range: updateFlowRange(traces) },
    traces,
    bands: getSystoleBands(snapshot),
  };
}

export function createChannelScene(snapshot: Snapshot, channel: Channel, seconds: number): Scene {
  const { name: label, unit } = channel;
  const traces = [{ label: "", color: getTraceStyle(channel).color, ...getRecentPoints(snapshot, label, seconds) }];
  return {
    title: label,
    origin: getSensorOrigin(),
    ...createTimeline(snapshot, seconds),
    y: { label: unit || label },
    traces,
  };
}
