import { getText } from "../../language";
import type { Experiment, PatientReport } from "../../rig";
import { type ProgressCallback, runJob } from "../../ui";

/** Each value's label, unit, decimals, and factor from the gateway's unit. */
export const vitalFormats = {
  systolic_mmhg: [getText("common.systolic"), "mmHg", 0],
  diastolic_mmhg: [getText("common.diastolic"), "mmHg", 0],
  mean_mmhg: [getText("common.mean"), "mmHg", 0],
  bpm: [getText("common.rate"), getText("common.bpm"), 0],
  cardiac_output_l_min: [getText("common.output"), "L/min", 1],
  stroke_ml: [getText("common.stroke"), "mL", 0],
  end_diastolic_ml: [getText("patient.end-diastolic-volume"), "mL", 0],
  end_systolic_ml: [getText("patient.end-systolic-volume"), "mL", 0],
  left_atrium_mmhg: [getText("patient.left-atrium"), "mmHg", 1],
  right_atrium_mmhg: [getText("patient.right-atrium"), "mmHg", 1],
  pulmonary_systolic_mmhg: [getText("patient.pulmonary-systolic"), "mmHg", 0],
  pulmonary_diastolic_mmhg: [getText("patient.pulmonary-diastolic"), "mmHg", 0],
  breaths_per_min: [getText("patient.breaths"), "/min", 1],
  tidal_volume_l: [getText("patient.tidal-volume"), "mL", 0, 1000],
  pao2_mmhg: ["PaO₂", "mmHg", 0],
  paco2_mmhg: ["PaCO₂", "mmHg", 0],
  sao2: ["SaO₂", "%", 0, 100],
  o2_uptake_ml_min: [getText("patient.o2-uptake"), "mL/min", 0],
} satisfies Record<string, [label: string, unit: string, decimals: number, factor?: number]>;

export type VitalName = keyof typeof vitalFormats;

export interface ExperimentResult {
  experiment: Experiment;
  report: PatientReport;
  /** If `experiment.blockade` is set, the same experiment without it. */
  unblocked?: PatientReport;
}

export async function runExperiment(
  experiment: Experiment,
  signal: AbortSignal,
  onProgress: ProgressCallback,
): Promise<ExperimentResult> {
  const runSimulation = (body: Experiment, from: number, share: number) =>
    runJob<PatientReport>("/api/patient", { body, signal }, ({ progress, place }) =>
      onProgress({ progress: typeof progress === "number" ? from + share * progress : null, place }),
    );
  if (!experiment.blockade) return { experiment, report: await runSimulation(experiment, 0, 1) };
  const report = await runSimulation(experiment, 0, 0.5);
  return { experiment, report, unblocked: await runSimulation({ ...experiment, blockade: undefined }, 0.5, 0.5) };
}
