import "./lab.css";
import { getText } from "../../language";
import { online } from "../../rig";
import { Card, Chart, Choice, Form, Notice, setParams, Toggle, useLoad } from "../../ui";
import { fetchCurves } from "./curves";
import { ModelPicker } from "./ModelPicker";
import { modelNames } from "./models";
import { Parameters } from "./Parameters";
import { Results } from "./Results";
import { RigButton } from "./RigButton";
import { getRigBeat } from "./rigBeat";
import { createScenes } from "./scenes";
import { getLabValues, getPlotKind, getSelectedModels, plotOptions } from "./state";
import { loadUnits } from "./units";

export default function Lab() {
  const [view, selected, values] = [getPlotKind(), getSelectedModels(), getLabValues()];
  const requestKey = JSON.stringify([view, selected, values]);
  const { result, error, reload } = useLoad(
    (signal) => fetchCurves(view, selected, values, signal),
    [requestKey, online.value],
  );
  useLoad(loadUnits, []);
  const [primary, secondary] = result ? createScenes(result, getRigBeat()) : [];
  const stale = error ? "stale" : "";
  return (
    <Form>
      <div class="lab">
        <ModelPicker selected={selected} />
        <div class="lab-bar">
          <Choice
            label={getText("lab.view")}
            options={plotOptions}
            value={view}
            onChange={(view) => setParams({ view })}
          />
          <Toggle
            checked={selected.length > 1}
            onChange={(all) => setParams({ model: all ? modelNames.join() : selected[0] })}
          >
            {getText("lab.overlay-models")}
          </Toggle>
          <RigButton />
          <Notice level="error" onRetry={reload}>
            {error}
          </Notice>
        </div>
        <Card class={`lab-main ${stale}`}>
          {primary && <Chart {...primary} sync={primary.loop ? undefined : "lab"} />}
        </Card>
        <Card class={`lab-companion ${stale}`}>{secondary && <Chart {...secondary} sync="lab" />}</Card>
        <Parameters values={values} selected={selected} settling={view === "settling"} />
        {result && <Results result={result} class={stale} />}
      </div>
    </Form>
  );
}
