import { useState } from "preact/hooks";
import { getText } from "../../language";
import type { Restored } from "../../rig";
import { Button, Card, capitalizeSentence, fetchJson, Notice, Progress, Table, useTask } from "../../ui";
import { FilePicker } from "../../ui/FilePicker";

export function RestoreCard() {
  const task = useTask<Restored>();
  const [file, setFile] = useState<File>();
  const [restored, setRestored] = useState<Restored>();
  async function restoreFile(body?: File, calibration?: "keep" | "replace"): Promise<void> {
    setFile(body);
    setRestored(undefined);
    setRestored(await task.run((signal) => fetchJson("/api/restore", { body, query: { calibration }, signal })));
  }

  const differing = task.problem?.code === "calibration-differs" && task.problem.values?.channels;
  return (
    <Card title={getText("system.restore")}>
      <p class="muted">{getText("system.restore-hint")}</p>
      <div class="row">
        <FilePicker onChange={([selected]) => restoreFile(selected)}>{getText("system.choose-file")}</FilePicker>
      </div>
      {Array.isArray(differing) ? (
        <>
          <Notice level="warning" title={getText("system.calibration-differs", { channels: differing.join(", ") })}>
            {getText("system.calibration-differs-detail")}
          </Notice>
          <div class="row">
            <Button kind="primary" onClick={() => restoreFile(file, "keep")}>
              {getText("system.keep-gateway")}
            </Button>
            <Button onClick={() => restoreFile(file, "replace")}>{getText("system.use-backup")}</Button>
          </div>
        </>
      ) : (
        <Progress task={task} label={getText("system.restoring")} />
      )}
      {file && restored && <RestoreSummary name={file.name} restored={restored} />}
    </Card>
  );
}

function RestoreSummary({ name, restored }: { name: string; restored: Restored }) {
  const kinds = [
    { kind: getText("common.recordings"), ...restored.recordings },
    { kind: getText("system.calibrations"), ...restored.calibrations },
    { kind: getText("common.protocols"), ...restored.protocols },
    { kind: getText("common.practice"), ...restored.practice },
    { kind: getText("shared.classes"), ...restored.classes },
  ].filter(({ added, same }) => added + same > 0);
  return (
    <>
      <Notice level="success">
        {kinds.some(({ added }) => added > 0)
          ? getText("system.restore-done", { name })
          : getText("system.restore-unchanged", { name })}
      </Notice>
      {kinds.length > 0 && (
        <Table
          label={getText("system.restored")}
          rows={kinds}
          columns={[
            { title: getText("system.what"), renderCell: ({ kind }) => kind },
            { title: getText("system.restored"), numeric: true, renderCell: ({ added }) => added },
            { title: getText("system.here-already"), numeric: true, renderCell: ({ same }) => same },
          ]}
        />
      )}
      {restored.notes.length > 0 && (
        <ul class="system-notes">
          {restored.notes.map(({ message }) => (
            <li key={message}>{capitalizeSentence(message)}</li>
          ))}
        </ul>
      )}
    </>
  );
}
