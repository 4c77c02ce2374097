import { getText } from "../../language";
import { online, type Sheet } from "../../rig";
import { Badge, Button, Card, Progress, runJob, useTask } from "../../ui";
import { ReportSection } from "../analysis/ReportSection";

/** Thrash's pressure-volume study. It runs only on request, because it simulates eleven patients. */
export function Study() {
  const task = useTask<Sheet>([online.value]);
  const runStudy = () => task.run((signal, progress) => runJob("/api/patient/study", { signal }, progress));
  return (
    <>
      <Card title={getText("patient.pressure-volume-study")} actions={<Badge kind="simulated" />}>
        <p class="hint prose">{getText("patient.study-intro")}</p>
        {!task.result && !task.busy && (
          <div class="row">
            <Button skipValidation onClick={runStudy}>
              {getText("patient.start-study")}
            </Button>
          </div>
        )}
        <Progress task={task} label={getText("patient.running-study")} />
      </Card>
      {task.result?.sections.map((section) => (
        <ReportSection key={section.title} {...section} simulated />
      ))}
    </>
  );
}
