import { limits } from "../../api/cmd-protocol";
import { getText } from "../../language";
import { deferCommand, getTopic, type ListedProtocol, online, type Plan, type sendCommand } from "../../rig";
import { Button, Card, fetchJson, Notice, useLoad, useTask } from "../../ui";
import { DiscardButton } from "../../ui/DiscardButton";
import { type Draft, isUnchanged, storedDraft as kept } from "./draft";
import { Preview } from "./Preview";
import { getProtocolPath } from "./protocol";
import { SourceListing } from "./SourceListing";
import { SweepForm } from "./SweepForm";
import { formatProtocol } from "./sweep";

/** An example of each step, and what it does. */
const stepExamples = {
  "hold bpm=60 duty=0.4 seconds=10": getText("protocols.help-hold"),
  "ramp bpm=120 seconds=30": getText("protocols.help-ramp"),
  "sinus swing=8 breath=5 seconds=20": getText("protocols.help-sinus"),
  "irregular spread=0.18 seed=1 seconds=30": getText("protocols.help-irregular"),
  "premature every=5 early=0.65 seconds=20": getText("protocols.help-premature"),
  "sweep bpm=50;70 duty=0.3;0.5 seconds=10": getText("protocols.help-sweep"),
  "hold settle=8 seconds=10": getText("protocols.help-settle"),
  "wait TEXT": getText("protocols.help-wait"),
  "pause seconds=5": getText("protocols.help-pause"),
  "0.82": getText("protocols.help-interval"),
  "intervals file=NAME": getText("protocols.help-intervals"),
  "repeat 3 … end": getText("protocols.help-repeat"),
  "prompt TEXT": getText("protocols.help-prompt"),
  "record, mark TEXT, record-stop": getText("protocols.help-record"),
};

interface Props {
  draft: Draft;
  stored: ListedProtocol[];
  canStart: boolean;
  /** `sendStart` is given if the protocol is to be started. */
  onSaved(id: string, sendStart?: typeof sendCommand): void;
}

/** Returns a warning if another client has changed or deleted the protocol since editing began. */
function useConflictWarning({ of, original }: Draft, stored: ListedProtocol[]): string | undefined {
  const listed = stored.find(({ id }) => id === of);
  const { result } = useLoad(
    async (signal) => listed && fetchJson<Plan>(getProtocolPath(listed.id), { signal }),
    [listed],
  );
  if (of !== undefined && stored.length > 0 && !listed) return getText("protocols.deleted-meanwhile", { name: of });
  const changed = result && original !== undefined && result.text !== original;
  return changed ? getText("protocols.changed-meanwhile", { name: of }) : undefined;
}

/** The gateway validates the text at each change, so an error appears at its line before saving. */
export function Editor({ draft, stored, canStart, onSaved }: Props) {
  const revision = getTopic("stored").value?.protocols;
  // The byte order mark states the encoding, which the gateway would otherwise have to detect.
  const body = new Blob(["\uFEFF", draft.text]);
  const preview = useLoad(
    (signal) => fetchJson<Plan>("/api/protocols/preview", { body, signal }),
    [draft.text, online.value, revision],
  );
  const conflictWarning = useConflictWarning(draft, stored);
  const saveTask = useTask([online.value, revision]);
  const id = draft.id.trim();
  const cannotSave = !id || preview.error !== undefined || saveTask.busy;
  const replaces = (id !== draft.of || conflictWarning) && stored.some((other) => other.id === id && !other.shipped);

  function updateDraft(changes: Partial<Draft> | null): void {
    saveTask.cancel();
    kept.value = changes && { ...draft, ...changes };
  }

  async function saveProtocol(event: Event, start = false): Promise<void> {
    event.preventDefault();
    const sendStart = start ? deferCommand() : undefined;
    if (!(await saveTask.run(() => fetchJson(getProtocolPath(id), { method: "PUT", body })))) return;
    updateDraft(null);
    onSaved(id, sendStart);
  }

  return (
    <>
      <Card
        title={
          draft.of
            ? getText("protocols.editing", { name: draft.of })
            : draft.sweep
              ? getText("protocols.new-sweep")
              : getText("protocols.new-protocol")
        }
      >
        <Notice>{draft.file && getText("protocols.file-read", { file: draft.file })}</Notice>
        <Notice level="warning">{!saveTask.busy && conflictWarning}</Notice>
        {draft.sweep && (
          <SweepForm
            sweep={draft.sweep}
            plan={preview.error ? undefined : preview.result}
            onChange={(sweep) => updateDraft({ sweep, text: formatProtocol(sweep) })}
          />
        )}
        <SourceListing
          text={draft.text}
          line={preview.problem?.line ?? undefined}
          isInvalid={preview.error !== undefined}
          onInput={(text) => updateDraft({ text, sweep: undefined })}
        />
        <Notice level="error">{preview.error ?? saveTask.error}</Notice>
        <form class="row protocols-save" onSubmit={saveProtocol}>
          <label>
            {getText("protocols.file-name")}
            <input
              {...limits.name}
              value={draft.id}
              onInput={(event) => updateDraft({ id: event.currentTarget.value })}
            />
          </label>
          <Button type="submit" kind="primary" disabled={cannotSave}>
            {replaces ? getText("protocols.replace-stored-one") : getText("shared.save")}
          </Button>
          {canStart && (
            <Button icon="play" disabled={cannotSave || !online.value} onClick={(event) => saveProtocol(event, true)}>
              {replaces ? getText("protocols.replace-and-start") : getText("protocols.save-and-start")}
            </Button>
          )}
          <DiscardButton hasChanges={!isUnchanged(draft)} onDiscard={() => updateDraft(null)} />
        </form>
        <details>
          <summary class="muted">{getText("protocols.steps")}</summary>
          <dl class="protocols-help">
            {Object.entries(stepExamples).map(([example, meaning]) => (
              <div key={example}>
                <dt>
                  <code>{example}</code>
                </dt>
                <dd class="hint">{meaning}</dd>
              </div>
            ))}
          </dl>
        </details>
      </Card>
      {preview.result && (
        <Card
          title={preview.error ? getText("protocols.stale-preview") : getText("protocols.preview")}
          class={preview.error && "stale"}
        >
          <Preview plan={preview.result} />
        </Card>
      )}
    </>
  );
}
