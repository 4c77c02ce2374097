import { useRef } from "preact/hooks";
import { getText } from "../../language";
import { currentBeat, online } from "../../rig";
import { Card, type Plot, Readout } from "../../ui";
import { PressureReadout } from "../live/PressureReadout";
import { ScrollingChart } from "../live/ScrollingChart";
import { createPressureScene } from "../live/scenes";
import type { Snapshot } from "../live/snapshot";

function createScene(snapshot: Snapshot) {
  const full = createPressureScene(snapshot, 5);
  return {
    ...full,
    x: { ...full.x, bare: true },
    y: { ...full.y, label: "mmHg", unit: undefined },
    traces: full.traces.slice(0, 1),
  };
}

/** A compact Live view that shows the effect of a command. */
export function LiveSummary() {
  const plot = useRef<Plot>(null);
  const beat = currentBeat.value;
  return (
    <Card class={`control-summary ${online.value ? "" : "stale"}`}>
      <div class="control-readouts">
        <PressureReadout beat={beat} />
        <Readout label={getText("common.rate")} unit={getText("common.bpm")} value={beat?.bpm} />
        <Readout label={getText("common.output")} unit="L/min" color="flow" decimals={1} value={beat?.flow_l_min} />
      </div>
      <ScrollingChart channel="pressure" createScene={createScene} plotRef={plot} height="var(--summary-height)" />
    </Card>
  );
}
