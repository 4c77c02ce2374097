import { useSignal } from "@preact/signals";
import { getText } from "../../language";
import { currentBeat, getTopic, online } from "../../rig";
import { Card, formatFixed, Readout } from "../../ui";
import { formatPressures, PressureReadout } from "./PressureReadout";
import { getSnapshot, ghostWaveform, isFresh, pausedSnapshot, type Snapshot, useAnimationFrame } from "./snapshot";

const readouts = [
  { name: "mean_mmhg", label: getText("common.mean"), unit: "mmHg", color: "pressure", decimals: 0 },
  { name: "bpm", label: getText("common.rate"), unit: getText("common.bpm"), decimals: 0 },
  { name: "flow_l_min", label: getText("common.output"), unit: "L/min", color: "flow", decimals: 1 },
  { name: "stroke_ml", label: getText("common.stroke"), unit: "mL", color: "flow", decimals: 0 },
] as const;

/** The last beat's values in large type. */
export function Vitals() {
  const fresh = useSignal(isFresh("pressure"));
  useAnimationFrame(() => {
    fresh.value = isFresh("pressure");
  });
  const { beat } = pausedSnapshot.value ?? { beat: currentBeat.value };
  const ghostBeat = ghostWaveform.value?.beat;
  const getGhostNote = (text: string) => ghostBeat && getText("live.ghost-value", { text });
  return (
    <Card class={`live-vitals ${pausedSnapshot.value || fresh.value ? "" : "stale"}`}>
      <PressureReadout large beat={beat} note={ghostBeat && getGhostNote(formatPressures(ghostBeat))} />
      {readouts.map(({ name, ...style }) => (
        <Readout
          key={name}
          large
          {...style}
          value={beat?.[name]}
          note={getGhostNote(formatFixed(ghostBeat?.[name], style.decimals))}
        />
      ))}
      <PhaseIndicator />
    </Card>
  );
}

const phaseNames = {
  unknown: getText("common.unknown"),
  systole: getText("common.systole"),
  diastole: getText("common.diastole"),
  stopped: getText("common.at-rest"),
  unpaced: getText("live.not-paced"),
};

function getPhase({ edges, end }: Snapshot): keyof typeof phaseNames {
  if (!online.value) return "unknown";
  if (edges.findLast(({ t }) => t <= end)?.phase === "systole") return "systole";
  if (getTopic("pacing").value?.state === "running") return "diastole";
  return getTopic("info").value?.can_pace ? "stopped" : "unpaced";
}

/** The valve's phase, in step with the charts. */
function PhaseIndicator() {
  const phase = useSignal(getPhase(getSnapshot()));
  useAnimationFrame(() => {
    phase.value = getPhase(getSnapshot());
  });
  return (
    <p class={`live-phase ${phase.value === "systole" ? "lit" : ""}`}>
      <span class="visually-hidden">{getText("live.valve")} </span>
      {phaseNames[phase.value]}
    </p>
  );
}
