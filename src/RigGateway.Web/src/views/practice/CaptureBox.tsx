import { type CapturedBeats, currentBeat, online, type Steadiness } from "../../rig";
import { Badge, Button, fetchJson, formatFixed, getLocale, Notice, Readout, useLoad, useTask } from "../../ui";
import { ConflictNotice } from "./class/ConflictNotice";
import { usePractice } from "./context";
import { type BlockOfKind, isSameRun } from "./exercise";
import { saveCapture } from "./localWork";

/** Captures the last `block.seconds` of the rig. The request is read-only, so it needs no key. */
export function CaptureBox({ block }: { block: BlockOfKind<"capture"> }) {
  const { studentWork, isFinal, getLabel } = usePractice();
  const [beat, capture, query] = [currentBeat.value, studentWork.captures[block.id], { seconds: block.seconds }];
  const { result } = useLoad((signal) => fetchJson<Steadiness>("/api/practice/steadiness", { query, signal }), [beat]);
  const steady = online.value && beat ? (result?.steady ?? null) : null;
  const reference = studentWork.captures[block.unlike ?? ""];
  const task = useTask([steady === null]);
  const takeCapture = () =>
    task.run(async (signal) => {
      const beats = await fetchJson<CapturedBeats>("/api/practice/capture", { query, signal });
      if (isSameRun(beats, reference)) throw new Error(getLabel("unchanged"));
      saveCapture(block.id, { ...beats, label: block.label, taken_utc: new Date().toISOString() });
    });
  return (
    <fieldset class="practice-task" aria-label={block.label} disabled={isFinal}>
      <div class="practice-capture">
        <Readout
          label={`${getLabel("systolic")}/${getLabel("diastolic").toLowerCase()}`}
          unit="mmHg"
          color="pressure"
          value={`${formatFixed(beat?.systolic_mmhg)}/${formatFixed(beat?.diastolic_mmhg)}`}
          note={steady === null ? "\u00a0" : getLabel(steady ? "steady" : "unsteady")}
        />
        <Button kind={capture ? "plain" : "primary"} icon="recordings" disabled={task.busy} onClick={takeCapture}>
          {getLabel(capture ? "recapture" : "capture")}
        </Button>
      </div>
      <Notice level="error">{task.problem?.code === "no-beats" ? getLabel("no-beats", query) : task.error}</Notice>
      <ConflictNotice name={block.id} />
      {capture && !task.error && isSameRun(capture, reference) && (
        <Notice level="warning">{getLabel("unchanged")}</Notice>
      )}
      {capture && (
        <Notice level={capture.steady ? "success" : "warning"} title={block.label}>
          {new Date(capture.taken_utc).toLocaleTimeString(getLocale())}{" "}
          <Badge kind={capture.simulated ? "simulated" : "measured"} />{" "}
          {!capture.steady && getLabel("captured-unsteady")}
        </Notice>
      )}
    </fieldset>
  );
}
