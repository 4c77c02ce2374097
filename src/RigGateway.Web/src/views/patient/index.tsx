import "./patient.css";
import { useEffect, useState } from "preact/hooks";
import { getText } from "../../language";
import { type Experiment, online } from "../../rig";
import { Button, Card, Progress, route, setParams, useTask } from "../../ui";
import { ExperimentForm } from "./ExperimentForm";
import { getExperimentKey, parseExperiment, presets, toRouteParams } from "./experiment";
import { Results } from "./Results";
import { type ExperimentResult, runExperiment } from "./report";
import { Study } from "./Study";

export default function Patient() {
  const requested = parseExperiment(route.value.params);
  const id = getExperimentKey(requested);
  const task = useTask<ExperimentResult>();
  const startRun = () => void task.run((signal, progress) => runExperiment(requested, signal, progress));
  useEffect(startRun, [id]);
  useEffect(() => void (online.value && task.error && startRun()), [online.value]);
  // Selecting the same experiment again retries a failed or cancelled run.
  const selectExperiment = (experiment: Experiment) =>
    getExperimentKey(experiment) === id ? startRun() : setParams(toRouteParams(experiment));
  const isWideScreen = route.value.view === "patient" && matchMedia("(width >= 78rem)").matches;
  const [isFormOpen, setFormOpen] = useState(
    isWideScreen || !presets.some(({ experiment }) => getExperimentKey(experiment) === id),
  );

  return (
    <div class="patient">
      <div class="with-panel patient-layout">
        <Card title={getText("patient.cases")} class="patient-panel">
          <div class="patient-cases">
            {presets.map(({ title, experiment }) => (
              <Button
                key={title}
                small
                skipValidation
                aria-pressed={getExperimentKey(experiment) === id}
                onClick={() => selectExperiment(experiment)}
              >
                {title}
              </Button>
            ))}
          </div>
          <details open={isFormOpen} onToggle={(event) => setFormOpen(event.currentTarget.open)}>
            <summary>{getText("patient.your-own-experiment")}</summary>
            {isFormOpen && <ExperimentForm key={id} initial={requested} onRun={selectExperiment} />}
          </details>
        </Card>
        <div class="stack">
          <Progress task={task} label={getText("patient.simulating")} />
          {task.result ? (
            <Results run={task.result} stale={getExperimentKey(task.result.experiment) !== id} />
          ) : (
            <p class="empty">{task.busy ? getText("patient.computing") : getText("patient.choose-case")}</p>
          )}
          {route.value.view === "patient" && <Study />}
        </div>
      </div>
    </div>
  );
}
