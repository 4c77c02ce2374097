import { useState } from "preact/hooks";
import { limits as markLimits } from "../../api/cmd-mark";
import { limits } from "../../api/cmd-record";
import { getText, getTextParts } from "../../language";
import { getPayloadText } from "../../language/gatewayText";
import { getTopic, online, type RecordingState, sendCommand, unlocked } from "../../rig";
import {
  Button,
  Card,
  Choice,
  capitalizeSentence,
  downloadFile,
  Form,
  formatDuration,
  getHref,
  Notice,
  NumberField,
  useFieldGroup,
  useTask,
} from "../../ui";

const endModes = [
  ["stop", getText("recordings.until-stopped")],
  ["seconds", getText("recordings.seconds")],
  ["samples", getText("recordings.samples")],
] as const;

/** Starts, marks and stops a recording for an instructor. Anyone sees what runs, and can save the last seconds. */
export function RecorderCard({ onStart }: { onStart(): void }) {
  const status = getTopic("recording").value;
  const saveTask = useTask([online.value]);
  const downloadRecentSamples = () =>
    saveTask.run((signal) => downloadFile("/api/recent/csv", { query: { seconds: 30 }, signal }));
  return (
    <Card
      title={getText("recordings.record")}
      class="recordings-recorder"
      actions={
        <Button kind="quiet" small icon="download" onClick={downloadRecentSamples}>
          {getText("recordings.last-30-s")}
        </Button>
      }
    >
      {status?.active && <RecordingProgress status={status} />}
      {!unlocked.value ? (
        <p class="hint">
          {getTextParts("recordings.instructor-only", {
            instructor: <a href={getHref("control")}>{getText("recordings.instructor")}</a>,
          })}
        </p>
      ) : (
        <fieldset disabled={!online.value}>
          {status?.active ? <MarkForm key={status.recording} /> : <StartForm onStart={onStart} />}
        </fieldset>
      )}
      <Notice
        level="warning"
        title={
          status?.problem ? getText("recordings.ended-early", { name: getPayloadText(status, "name") }) : undefined
        }
      >
        {status?.problem && capitalizeSentence(getPayloadText(status, "problem"))}
      </Notice>
      <Notice level="error">{saveTask.error}</Notice>
    </Card>
  );
}

function RecordingProgress({ status }: { status: RecordingState }) {
  const { seconds, planned_seconds: planned, marks } = status;
  return (
    <div class={`recordings-running ${online.value ? "" : "stale"}`}>
      <span class="recordings-clock" role="timer" aria-label={getText("recordings.time-recorded")}>
        {formatDuration(seconds)}{" "}
        {planned !== null && (
          <span class="unit">{getText("recordings.planned-length", { planned: formatDuration(planned) })}</span>
        )}
      </span>
      <span class="hint">
        {getPayloadText(status, "name")}
        {marks > 0 && ` · ${getText("recordings.mark-count", { count: marks })}`}
      </span>
    </div>
  );
}

function StartForm({ onStart }: { onStart(): void }) {
  const [commandTask, fields] = [useTask([online.value]), useFieldGroup()];
  const [name, setName] = useState("");
  const [endMode, setEndMode] = useState<(typeof endModes)[number][0]>("stop");
  const [lengths, setLengths] = useState({ seconds: 30, samples: 200 });
  const length = endMode === "stop" ? {} : { [endMode]: lengths[endMode] };
  const startRecording = () =>
    commandTask.busy || commandTask.run(() => sendCommand("record", { name, ...length }).then(onStart));
  return (
    <Form fields={fields}>
      <div class="stack">
        <input
          aria-label={getText("field.name")}
          placeholder={getText("recordings.name-optional")}
          {...limits.name}
          value={name}
          onInput={(event) => setName(event.currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && fields.validateInput() && startRecording()}
        />
        <Choice
          label={getText("recordings.when-it-ends")}
          options={endModes}
          value={endMode}
          onChange={(selected) => setEndMode(selected)}
        />
        {endMode !== "stop" && (
          <NumberField
            key={endMode}
            label={endMode === "seconds" ? getText("field.seconds") : getText("field.samples")}
            time={endMode === "seconds"}
            min={1}
            max={endMode === "seconds" ? limits.seconds.max : 999_999}
            decimals={endMode === "samples" ? 0 : undefined}
            value={lengths[endMode]}
            onChange={(input) =>
              setLengths({ ...lengths, [endMode]: endMode === "samples" ? Math.round(input) : input })
            }
          />
        )}
        <Button kind="primary" icon="recordings" onClick={startRecording}>
          {getText("field.record")}
        </Button>
        <Notice level="error">{commandTask.error}</Notice>
      </div>
    </Form>
  );
}

function MarkForm() {
  const [markTask, stopTask] = [useTask([online.value]), useTask([online.value])];
  // The recording stays active until it has been flushed to disk.
  const ended = stopTask.busy || stopTask.result !== undefined;
  const [text, setText] = useState("");
  async function addMark(event: Event): Promise<void> {
    event.preventDefault();
    if (!markTask.busy && (await markTask.run(() => sendCommand("mark", { text })))) setText("");
  }

  return (
    <div class="stack">
      <form class="recordings-line" onSubmit={addMark}>
        <input
          aria-label={getText("recordings.what-is-happening")}
          placeholder={getText("recordings.mark-placeholder")}
          {...markLimits.text}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        <Button type="submit" disabled={ended}>
          {getText("field.mark")}
        </Button>
      </form>
      <Button
        icon="check"
        skipValidation
        disabled={ended}
        onClick={() => stopTask.run(() => sendCommand("record-stop"))}
      >
        {getText("field.record-stop")}
      </Button>
      <Notice level="error">{stopTask.error ?? markTask.error}</Notice>
    </div>
  );
}
