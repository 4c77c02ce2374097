import { useEffect, useRef, useState } from "preact/hooks";
import { getText } from "../../language";
import { getTopic, type ListedProtocol, online, sendCommand, unlocked } from "../../rig";
import { Button, Card, fetchJson, getParam, Notice, setParams, useLoad, useTask } from "../../ui";
import { FilePicker } from "../../ui/FilePicker";
import { type Draft, newDraft, newSweep, readDraft, storedDraft } from "./draft";
import { Editor } from "./Editor";
import { ProtocolDetails } from "./ProtocolDetails";
import { formatLength } from "./protocol";

/** The stored protocols, beside the selected one or the editor. */
export function ProtocolList() {
  const list = useLoad(
    (signal) => fetchJson<ListedProtocol[]>("/api/protocols", { signal }),
    [getTopic("stored").value?.protocols, online.value],
  );
  const commandTask = useTask([online.value, getTopic("pacing").value?.state, getTopic("recording").value?.active]);
  const detailPane = useRef<HTMLDivElement>(null);
  const [all, run] = [list.result ?? [], getTopic("protocol").value];
  const [lastAction, setLastAction] = useState<{ id: string; action: "saved" | "deleted" }>();
  const requestedId = getParam("id") ?? run?.protocol ?? all[0]?.id;
  const selected = all.find(({ id }) => id === requestedId);
  const confirmed =
    lastAction &&
    lastAction.id === requestedId &&
    (lastAction.action === "saved") === (selected !== undefined) &&
    lastAction;
  // An error from Save and start replaces the confirmation.
  const startError = lastAction?.action === "saved" && commandTask.error;
  const editing = unlocked.value ? storedDraft.value : null;
  const canStart = unlocked.value && getTopic("info").value?.can_pace;

  // On a phone the preview is below the list.
  const revealDetails = () =>
    requestAnimationFrame(() => matchMedia("(width < 64rem)").matches && detailPane.current?.scrollIntoView());

  // Starting a run inserts cards above the confirmation. Keep it in view until the next user input, or until a `wait`
  // shows its Continue button.
  useEffect(() => {
    if (!lastAction) return;
    const observer = new ResizeObserver(() =>
      typeof getTopic("protocol").peek()?.wait === "string" ? stopObserving() : revealDetails(),
    );
    const inputs = ["pointerdown", "wheel", "keydown"];
    const stopObserving = () => {
      observer.disconnect();
      for (const input of inputs) removeEventListener(input, stopObserving);
    };
    observer.observe(detailPane.current?.closest("main") ?? document.body);
    for (const input of inputs) addEventListener(input, stopObserving, { passive: true });
    return stopObserving;
  }, [lastAction]);

  function selectProtocol(id: string, action?: "saved" | "deleted"): void {
    commandTask.cancel();
    setLastAction(action && { id, action });
    setParams({ id });
    revealDetails();
  }

  async function uploadFile(file: File): Promise<void> {
    setLastAction(undefined);
    if (await commandTask.run(() => readDraft(file).then((created) => (storedDraft.value = created)))) revealDetails();
  }

  function openDraft(initial: Draft): void {
    storedDraft.value = initial;
    revealDetails();
  }

  async function startProtocol(id: string, send = sendCommand): Promise<void> {
    if (await commandTask.run(() => send("protocol", { name: id }))) setParams({ id });
  }

  const actions = unlocked.value && !editing && (
    <>
      <Button small onClick={() => openDraft(newSweep)}>
        {getText("protocols.sweep")}
      </Button>
      <Button small icon="plus" onClick={() => openDraft(newDraft)}>
        {getText("protocols.write")}
      </Button>
      <FilePicker small onChange={([file]) => uploadFile(file)}>
        {getText("shared.upload")}
      </FilePicker>
    </>
  );

  function handleSaved(id: string, sendStart?: typeof sendCommand): void {
    list.reload();
    selectProtocol(id, "saved");
    if (sendStart) startProtocol(id, sendStart);
  }

  return (
    <div class="with-panel">
      <Card title={getText("protocols.stored")} actions={actions}>
        <Notice level="error">{(!startError && commandTask.error) || list.error}</Notice>
        <ul class="protocols-list">
          {all.map(({ id, name, about, error, warning, ...length }) => (
            <li key={id} aria-current={!editing && id === selected?.id}>
              <button
                type="button"
                class="protocols-name"
                disabled={editing !== null}
                onClick={() => selectProtocol(id)}
              >
                <strong>{name}</strong>
                <span class={error ? "hint invalid" : "hint"}>
                  {error ? getText("protocols.refused") : formatLength(length)}
                </span>
                <span class={warning ? "hint invalid" : "hint"}>{error ?? warning ?? about}</span>
              </button>
              {canStart && !error && (
                <Button
                  kind="primary"
                  icon="play"
                  label={getText("protocols.start", { name: name })}
                  disabled={
                    !online.value ||
                    editing !== null ||
                    (run?.state === "running" && run.protocol === id && !run.changed)
                  }
                  onClick={() => {
                    setLastAction(undefined);
                    startProtocol(id);
                  }}
                />
              )}
            </li>
          ))}
        </ul>
        {editing && canStart && <p class="hint">{getText("protocols.finish-editing-first")}</p>}
        {unlocked.value && !canStart && <p class="hint">{getText("protocols.no-valve")}</p>}
      </Card>
      <div ref={detailPane} class="stack">
        {editing ? (
          <Editor draft={editing} stored={all} canStart={canStart === true} onSaved={handleSaved} />
        ) : (
          <>
            <Notice level="error" title={startError ? getText("protocols.not-started") : undefined}>
              {startError}
            </Notice>
            <Notice level="success">
              {confirmed &&
                !startError &&
                (confirmed.action === "saved"
                  ? getText("protocols.saved", { id: confirmed.id })
                  : getText("protocols.deleted", { id: confirmed.id }))}
            </Notice>
            <Notice level="warning">
              {list.result &&
                !list.busy &&
                !selected &&
                !confirmed &&
                getText("protocols.missing", { id: requestedId })}
            </Notice>
            {selected && (
              <ProtocolDetails
                key={selected.id}
                protocol={selected}
                onDeleted={() => selectProtocol(selected.id, "deleted")}
              />
            )}
          </>
        )}
      </div>
    </div>
  );
}
