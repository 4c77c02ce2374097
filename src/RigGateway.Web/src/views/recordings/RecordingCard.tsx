import { useState } from "preact/hooks";
import { limits } from "../../api/cmd-record";
import { formatDecimal, getText } from "../../language";
import { getTopic, online, type Recording, unlocked } from "../../rig";
import {
  Button,
  Card,
  capitalizeSentence,
  downloadFile,
  fetchResponse,
  formatDateTime,
  formatDuration,
  Notice,
  Progress,
  useTask,
} from "../../ui";
import { getRecordingPath } from "./api";
import { Notes } from "./Notes";
import { Plots } from "./Plots";

const formats = [
  ["csv", "CSV", getText("recordings.csv-description")],
  ["xlsx", "Excel", getText("recordings.xlsx-description")],
  ["legacy", getText("recordings.legacy"), getText("recordings.legacy-description")],
  ["sqlite", "SQLite", getText("recordings.sqlite-description")],
] as const;

const formatSize = (bytes: number) =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${formatDecimal((bytes / 1e6).toFixed(1))} MB`;

interface Props {
  recording: Recording;
  overlays: Recording[];
  onDeleted(): void;
}

export function RecordingCard({ recording, overlays, onDeleted }: Props) {
  const { id, name, state, seconds, problem, bytes, started_utc: started } = recording;
  const [dialog, setDialog] = useState<"rename" | "delete">();
  const [draft, setDraft] = useState(name);
  const dependencies = [online.value, getTopic("stored").value?.recordings];
  const [changeTask, saveTask] = [useTask(dependencies), useTask(dependencies)];
  const readable = state !== "unreadable";
  const cancelButton = <Button onClick={() => openDialog(undefined)}>{getText("common.cancel")}</Button>;

  function openDialog(nextDialog: typeof dialog): void {
    changeTask.cancel();
    setDraft(name);
    setDialog(nextDialog);
  }

  async function renameRecording(event: Event): Promise<void> {
    event.preventDefault();
    if (await changeTask.run(() => fetchResponse(getRecordingPath(id), { method: "PATCH", body: { name: draft } })))
      setDialog(undefined);
  }

  // The list may update, and unmount this card, before the response arrives.
  const deleteRecording = () =>
    changeTask.run(() => fetchResponse(getRecordingPath(id), { method: "DELETE" }).then(onDeleted));

  const actions = unlocked.value && state !== "recording" && (
    <>
      {readable && (
        <Button kind="quiet" small onClick={() => openDialog("rename")}>
          {getText("shared.rename")}
        </Button>
      )}
      <Button kind="quiet" small icon="trash" label={getText("shared.delete")} onClick={() => openDialog("delete")} />
    </>
  );
  return (
    <Card title={name} actions={actions} class="recordings-card">
      <p class="hint recordings-metadata">
        {started && <span>{formatDuration(seconds ?? 0)}</span>}
        {started && <span>{formatDateTime(started)}</span>}
        <span>{formatSize(bytes)}</span>
        {recording.flow_position && (
          <span>
            {recording.flow_position === "inflow"
              ? getText("recordings.probe-at-inflow")
              : getText("common.probe-at-outflow")}
          </span>
        )}
      </p>
      {dialog === "rename" && (
        <form class="recordings-line" onSubmit={renameRecording}>
          <input
            ref={focusInput}
            aria-label={getText("recordings.new-name")}
            {...limits.name}
            value={draft}
            onInput={(event) => setDraft(event.currentTarget.value)}
          />
          <Button kind="primary" type="submit" disabled={!draft.trim()}>
            {getText("shared.save")}
          </Button>
          {cancelButton}
        </form>
      )}
      {dialog === "delete" && (
        <Notice
          level="warning"
          action={
            <div class="row">
              <Button kind="danger" disabled={changeTask.busy} onClick={deleteRecording}>
                {getText("shared.delete-for-good")}
              </Button>
              {cancelButton}
            </div>
          }
        >
          {getText("recordings.delete-confirm", { name })}
        </Notice>
      )}
      <Notice level="error">{changeTask.error}</Notice>
      <Notice
        level={readable ? "warning" : "error"}
        title={state === "interrupted" ? getText("recordings.interrupted-title") : undefined}
      >
        {problem && (readable ? `${capitalizeSentence(problem)} ${getText("recordings.data-intact")}` : problem)}
      </Notice>
      {readable && <Plots recording={recording} overlays={overlays} />}
      {readable && <Notes recording={recording} />}
      <fieldset class="row recordings-downloads" aria-label={getText("recordings.download-whole-recording")}>
        {formats
          .filter(([format]) => (format === "sqlite" ? state !== "recording" : readable))
          .map(([format, label, description]) => (
            <Button
              key={format}
              small
              icon="download"
              title={description}
              disabled={saveTask.busy}
              onClick={() =>
                saveTask.run((signal) =>
                  downloadFile(`${getRecordingPath(id)}/${format}`, {
                    signal,
                  }),
                )
              }
            >
              {label}
            </Button>
          ))}
      </fieldset>
      <Progress task={saveTask} label={getText("shared.downloading")} />
    </Card>
  );
}

function focusInput(input: HTMLInputElement | null): void {
  input?.focus();
}
