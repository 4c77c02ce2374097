import { getText } from "../../language";
import { online } from "../../rig";
import { Button, Card, downloadFile, Progress, useTask } from "../../ui";

export function BackupCard() {
  return (
    <Card title={getText("system.backup")}>
      <p class="muted">{getText("system.backup-hint")}</p>
      <DownloadButton path="/api/backup" label={getText("system.download-backup")} />
    </Card>
  );
}

export function ReportCard() {
  return (
    <Card title={getText("system.problem-report")}>
      <p class="muted">{getText("system.report-hint")}</p>
      <DownloadButton path="/api/problem-report" label={getText("system.download-problem-report")} />
    </Card>
  );
}

function DownloadButton({ path, label }: { path: string; label: string }) {
  const task = useTask([online.value]);
  const startDownload = () =>
    task.run((signal) =>
      downloadFile(path, { signal }).catch((error) => {
        // The browser's message for an interrupted download is not actionable.
        throw error instanceof TypeError ? new Error(getText("system.download-interrupted")) : error;
      }),
    );
  return (
    <>
      <div class="row">
        <Button icon="download" disabled={task.busy} onClick={startDownload}>
          {label}
        </Button>
      </div>
      <Progress task={task} label={getText("shared.downloading")} />
    </>
  );
}
