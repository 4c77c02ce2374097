import { useState } from "preact/hooks";
import { getText } from "../../language";
import { currentBeat, getBeatWaveform, getTopic, online, type Samples } from "../../rig";
import { Card, Chart, Choice, type Trace } from "../../ui";
import { normalizeBeat, rotateToFoot } from "./pulse";
import type { ExperimentResult } from "./report";

const scales = [
  ["true", getText("patient.to-scale")],
  ["shape", getText("patient.shape-only")],
] as const;

/** The patient's aortic beat over the rig's latest, both from the foot of the upstroke. */
export function RigComparison({ run }: { run: ExperimentResult }) {
  const [scale, setScale] = useState<"true" | "shape">("true");
  const { beat } = run.report.traces.after;
  const rig = currentBeat.value && getBeatWaveform(currentBeat.value);
  const toCurve = (samples: Samples) => {
    const { t, v } = scale === "shape" ? normalizeBeat(samples) : samples;
    return { x: t, y: v };
  };
  const traces: Trace[] = [
    {
      label: getText("patient.patient-simulated"),
      color: "model",
      style: "dashed",
      ...toCurve(rotateToFoot({ t: beat.t, v: beat.aorta_mmhg })),
    },
  ];
  const info = getTopic("info").value;
  const label = `${info?.source === "demo" ? getText("common.demo-rig") : getText("shared.rig")} (${info?.simulated ? getText("common.simulated") : getText("common.measured")})`;
  if (rig) traces.unshift({ label, color: "pressure", width: 2.4, fill: true, ...toCurve(rig.pressure) });
  return (
    <Card class={online.value ? "" : "stale"}>
      <Chart
        title={getText("patient.beside-rig")}
        origin={rig && !info?.simulated ? undefined : "simulated"}
        x={
          scale === "shape"
            ? { label: getText("patient.part-of-beat"), unit: "%" }
            : { label: getText("common.time"), unit: "s" }
        }
        y={
          scale === "shape"
            ? { label: getText("patient.part-of-pulse"), unit: "%" }
            : { label: getText("common.pressure"), unit: "mmHg" }
        }
        traces={traces}
      />
      <div class="row">
        <Choice label={getText("patient.scale")} options={scales} value={scale} onChange={(name) => setScale(name)} />
        {!rig && <span class="hint">{getText("patient.no-rig-beat")}</span>}
      </div>
    </Card>
  );
}
