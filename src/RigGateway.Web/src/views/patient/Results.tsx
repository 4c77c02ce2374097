import { getText } from "../../language";
import { Badge, Card, Chart, Choice, capitalizeSentence, getParam, Notice, type Scene, setParams } from "../../ui";
import { getExperimentKey, presets } from "./experiment";
import { Readouts } from "./Readouts";
import { RigComparison } from "./RigComparison";
import type { ExperimentResult, VitalName } from "./report";
import * as scenes from "./scenes";

const sections = [
  ["all", getText("shared.all")],
  ["heart", getText("shared.heart")],
  ["course", getText("patient.over-time")],
  ["lungs", getText("patient.lungs")],
  ["rig", getText("shared.rig")],
] as const;

export function Results({ run, stale }: { run: ExperimentResult; stale: boolean }) {
  const { report } = run;
  const preset = presets.find(({ experiment }) => getExperimentKey(experiment) === getExperimentKey(run.experiment));
  const section = sections.find(([name]) => name === getParam("show"))?.[0] ?? "all";
  const isVisible = (name: typeof section) => section === "all" || section === name;
  const renderPanel = (createScene: (run: ExperimentResult) => Scene, ...names: VitalName[]) => (
    <Card>
      <Chart origin="simulated" {...createScene(run)} />
      {names.length > 0 && <Readouts report={report} names={names} />}
    </Card>
  );
  const interval = (
    <>
      <span class="hint">{getText("shared.range-seconds", { from: report.from_s, to: report.to_s })}</span>
      <Badge kind="simulated" />
    </>
  );

  return (
    <div class={`stack ${stale ? "stale" : ""}`}>
      <Card class="patient-vitals" title={preset?.title ?? getText("patient.your-experiment")} actions={interval}>
        <Readouts
          large
          report={report}
          names={["systolic_mmhg", "diastolic_mmhg", "mean_mmhg", "bpm", "cardiac_output_l_min", "stroke_ml"]}
        />
        {preset && <p class="muted">{preset.description}</p>}
      </Card>
      {report.warnings.map((warning) => (
        <Notice key={warning} level="warning">
          {capitalizeSentence(warning)}
        </Notice>
      ))}
      <Choice
        label={getText("patient.charts")}
        options={sections}
        value={section}
        onChange={(name) => setParams({ show: name === "all" ? null : name })}
      />
      <div class="patient-charts">
        {isVisible("heart") && renderPanel(scenes.createAortaScene)}
        {isVisible("heart") && renderPanel(scenes.createLoopScene)}
        {isVisible("course") && renderPanel(scenes.createPressureScene)}
        {isVisible("course") && renderPanel(scenes.createRateScene)}
        {isVisible("lungs") &&
          renderPanel(scenes.createBreathingScene, "breaths_per_min", "tidal_volume_l", "o2_uptake_ml_min")}
        {isVisible("lungs") && renderPanel(scenes.createGasScene, "pao2_mmhg", "paco2_mmhg", "sao2")}
        {isVisible("heart") && renderPanel(scenes.createLeftHeartScene)}
        {isVisible("rig") && <RigComparison run={run} />}
      </div>
      {isVisible("heart") && (
        <Card title={getText("patient.chambers")}>
          <Readouts
            report={report}
            names={[
              "end_diastolic_ml",
              "end_systolic_ml",
              "left_atrium_mmhg",
              "right_atrium_mmhg",
              "pulmonary_systolic_mmhg",
              "pulmonary_diastolic_mmhg",
            ]}
          />
        </Card>
      )}
    </div>
  );
}
