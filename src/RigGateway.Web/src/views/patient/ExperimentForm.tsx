import { useEffect, useState } from "preact/hooks";
import { defaults, limits } from "../../api/patient";
import { getText } from "../../language";
import type { Experiment } from "../../rig";
import { Button, Slider, Toggle } from "../../ui";
import { getExperimentKey } from "./experiment";
import { Parameters } from "./Parameters";

const baseline = { bleed: 0, fico2: 0, ...defaults };
const toPercent = ({ min, max }: { min: number; max: number }) => ({ min: 100 * min, max: 100 * max });

const sliders = {
  bleed: { label: getText("field.bleed"), unit: "mL", ...limits.bleed, step: 10 },
  fio2: { label: getText("field.fio2"), unit: "%", min: 8, max: 25, step: 1, limits: toPercent(limits.fio2) },
  fico2: { label: getText("field.fico2"), unit: "%", min: 0, max: 7, step: 0.5, limits: toPercent(limits.fico2) },
  aortic_stiffness: { label: getText("field.aortic_stiffness"), unit: "×", ...limits.aortic_stiffness, step: 0.25 },
  pace: { label: getText("field.pace"), unit: getText("common.bpm"), ...limits.pace, step: 1 },
  seconds: { label: getText("field.seconds"), unit: "s", min: 200, max: limits.seconds.max, step: 50 },
};

/** Survives unmounting, and applies while `base` equals the key of the initial experiment. */
let latestDraft: { base: string; draft: Experiment } | undefined;

/** Edits a draft, and calls `onRun` only on a click, because each run is a queued job. */
export function ExperimentForm({ initial, onRun }: { initial: Experiment; onRun(experiment: Experiment): void }) {
  const [draft, setDraft] = useState(latestDraft?.base === getExperimentKey(initial) ? latestDraft.draft : initial);
  useEffect(() => {
    latestDraft = { base: getExperimentKey(initial), draft };
  }, [draft]);
  const updateDraft = (fields: Experiment) => setDraft((previous) => ({ ...previous, ...fields }));
  const getSliderProps = (name: keyof typeof baseline, factor = 1) => ({
    ...sliders[name],
    value: (draft[name] ?? baseline[name]) * factor,
    onChange(scaled: number) {
      const value = +(scaled / factor).toPrecision(6);
      updateDraft({ [name]: value === baseline[name] ? undefined : value });
    },
  });
  const getToggleProps = (name: "blockade" | "chemoreflex") => ({
    checked: draft[name] === true,
    onChange: (on: boolean) => updateDraft({ [name]: on || undefined }),
  });

  return (
    <div class="patient-form">
      <p class="hint">{getText("patient.experiment-hint")}</p>
      <Slider {...getSliderProps("bleed")} />
      <Slider {...getSliderProps("fio2", 100)} />
      <Slider {...getSliderProps("fico2", 100)} />
      <Slider {...getSliderProps("aortic_stiffness")} />
      <Toggle {...getToggleProps("blockade")}>{getText("field.blockade")}</Toggle>
      <Toggle {...getToggleProps("chemoreflex")}>{getText("field.chemoreflex")}</Toggle>
      <Toggle checked={draft.pace !== undefined} onChange={(on) => updateDraft({ pace: on ? 100 : undefined })}>
        {getText("patient.pace-heart")}
      </Toggle>
      {draft.pace !== undefined && (
        <Slider {...sliders.pace} value={draft.pace} onChange={(pace) => updateDraft({ pace })} />
      )}
      <Slider {...getSliderProps("seconds")} />
      <Parameters values={draft.set ?? {}} onChange={(set) => updateDraft({ set })} />
      <Button kind="primary" icon="play" onClick={() => onRun(draft)}>
        {getText("patient.run")}
      </Button>
    </div>
  );
}
