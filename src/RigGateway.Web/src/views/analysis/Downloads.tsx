import { getText } from "../../language";
import type { Sheet } from "../../rig";
import { Button, Progress, saveFile, useTask } from "../../ui";
import { type AnalysisRequest, requestAnalysis } from "./request";

const formatJson = (value: unknown) => JSON.stringify(value, null, 2);

/** Each download repeats `request` with another `view`, unless the sheet holds a snapshot of a running recording. */
export function Downloads({ sheet, request }: { sheet: Sheet; request: AnalysisRequest }) {
  const task = useTask();
  const baseName = sheet.title.replace(/\.\w{1,6}$/, "");

  function renderButton<T>(
    label: string,
    suffix: string,
    getContent: (answer: T) => string,
    view?: "report" | "beats",
  ) {
    const downloadView = () =>
      task.run(async (signal, progress) => {
        const snapshot = (view ? sheet.snapshot : sheet.snapshot?.document) as T | null | undefined;
        const result = snapshot ?? (await requestAnalysis<T>(request, view, signal, progress));
        saveFile(new File([getContent(result)], baseName + suffix));
      });
    return (
      <Button small icon="download" disabled={task.busy} onClick={downloadView}>
        {label}
      </Button>
    );
  }

  return (
    <>
      <div class="row analysis-downloads">
        {renderButton<{ html: string }>(getText("analysis.report"), " report.html", ({ html }) => html, "report")}
        {renderButton("JSON", " analysis.json", formatJson)}
        {sheet.has_beats &&
          renderButton<{ csv: string }>(getText("shared.beats"), " beats.csv", ({ csv }) => csv, "beats")}
        {sheet.has_rcr && renderButton<{ rcr: unknown }>("RCR", " rcr.json", ({ rcr }) => formatJson(rcr))}
      </div>
      <Progress task={task} label={getText("analysis.preparing-file")} />
    </>
  );
}
