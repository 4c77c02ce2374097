import { limits } from "../../api/change-recording";
import { getText } from "../../language";
import { online, type Recording, unlocked } from "../../rig";
import { Button, createStoredSignal, fetchResponse, Notice, useTask } from "../../ui";
import { DiscardButton } from "../../ui/DiscardButton";
import { getRecordingPath } from "./api";

/** Unsaved notes by recording id. They survive a reload and navigation. */
const drafts = createStoredSignal<Record<string, string | undefined>>("notes-drafts", {});

export function Notes({ recording: { id, notes, state } }: { recording: Recording }) {
  const draft = drafts.value[id];
  const setDraft = (text: string | undefined) => {
    drafts.value = { ...drafts.value, [id]: text };
  };
  const saveTask = useTask([online.value]);
  const editable = unlocked.value && state !== "recording";

  async function saveNotes(event: Event): Promise<void> {
    event.preventDefault();
    if (await saveTask.run(() => fetchResponse(getRecordingPath(id), { method: "PATCH", body: { notes: draft } })))
      setDraft(undefined);
  }

  if (draft !== undefined && editable) {
    return (
      <form class="stack" onSubmit={saveNotes}>
        <textarea
          aria-label={getText("field.notes")}
          rows={4}
          placeholder={getText("recordings.notes-placeholder")}
          {...limits.notes}
          value={draft}
          onInput={(event) => setDraft(event.currentTarget.value)}
        />
        <Notice level="error">{saveTask.error}</Notice>
        <div class="row">
          <Button kind="primary" type="submit" disabled={saveTask.busy}>
            {getText("recordings.save-notes")}
          </Button>
          <DiscardButton hasChanges={draft !== (notes ?? "")} onDiscard={() => setDraft(undefined)} />
        </div>
      </form>
    );
  }
  if (!notes && !editable) return null;
  return (
    <div class="row">
      {notes && <p class="recordings-notes">{notes}</p>}
      {editable && (
        <Button small onClick={() => setDraft(notes ?? "")}>
          {notes ? getText("recordings.edit-notes") : getText("recordings.add-notes")}
        </Button>
      )}
    </div>
  );
}
