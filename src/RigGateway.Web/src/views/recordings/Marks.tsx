import { useState } from "preact/hooks";
import { limits } from "../../api/rename-mark";
import { getText } from "../../language";
import { online, type Recording, type RigEvent, unlocked } from "../../rig";
import { Button, fetchResponse, formatDuration, Notice, type RequestOptions, useTask } from "../../ui";
import { getRecordingPath } from "./api";

interface Props {
  recording: Recording;
  events: RigEvent[];
  onShow(seconds: number): void;
}

/** The marks and faults. Selecting one zooms to it, and lets the instructor rename or remove a mark. */
export function Marks({ recording, events, onShow }: Props) {
  const [selected, setSelected] = useState<RigEvent>();
  const changeTask = useTask([online.value, selected?.id]);
  const editing = unlocked.value && recording.state !== "recording" && selected?.kind === "mark" ? selected : undefined;
  const number = events.findIndex(({ id }) => id === editing?.id) + 1;
  if (events.length === 0) return null;

  function selectEvent(event: RigEvent): void {
    setSelected(event);
    onShow(event.t);
  }

  async function sendChange(event: Event, options: RequestOptions): Promise<void> {
    event.preventDefault();
    if (await changeTask.run(() => fetchResponse(`${getRecordingPath(recording.id)}/marks/${editing?.id}`, options)))
      setSelected(undefined);
  }

  return (
    <>
      <ol class="row recordings-marks" aria-label={getText("recordings.marks-and-faults")}>
        {events.map((event, i) => (
          <li key={event.id}>
            <button type="button" class={event.kind} onClick={() => selectEvent(event)}>
              <strong>{i + 1}</strong> <span class="muted">{formatDuration(event.t)}</span> {event.text}
            </button>
          </li>
        ))}
      </ol>
      {editing && number > 0 && (
        <form
          class="row recordings-mark"
          onSubmit={(event) => sendChange(event, { method: "PATCH", body: { text: editing.text } })}
        >
          <input
            aria-label={getText("recordings.mark-text", { number })}
            {...limits.text}
            value={editing.text}
            onInput={(event) => setSelected({ ...editing, text: event.currentTarget.value })}
          />
          <Button small type="submit" disabled={changeTask.busy || !editing.text.trim()}>
            {getText("recordings.rename-mark")}
          </Button>
          <Button
            small
            icon="trash"
            disabled={changeTask.busy}
            onClick={(event) => sendChange(event, { method: "DELETE" })}
          >
            {getText("recordings.remove-mark")}
          </Button>
        </form>
      )}
      <Notice level="error">{changeTask.error}</Notice>
    </>
  );
}
