import { useState } from "preact/hooks";
import { getText } from "../../language";
import { getTopic, type ListedProtocol, type Plan, unlocked } from "../../rig";
import {
  Button,
  Card,
  capitalizeSentence,
  fetchJson,
  fetchResponse,
  Notice,
  saveFile,
  useLoad,
  useTask,
} from "../../ui";
import { storedDraft } from "./draft";
import { Preview } from "./Preview";
import { getProtocolPath } from "./protocol";
import { SourceListing } from "./SourceListing";

/** A stored protocol's plot, cues and text, with its progress while it runs. */
export function ProtocolDetails({ protocol, onDeleted }: { protocol: ListedProtocol; onDeleted(): void }) {
  const { id, name, about, shipped } = protocol;
  const { result: plan, error } = useLoad((signal) => fetchJson<Plan>(getProtocolPath(id), { signal }), [protocol]);
  const [isConfirming, setConfirming] = useState(false);
  const deleteTask = useTask([protocol]);
  const run = getTopic("protocol").value;
  const running = run?.state === "running" && run.protocol === id && !run.changed ? run : undefined;

  function startEditing({ text }: Plan): void {
    storedDraft.value = shipped ? { id: `${id}-copy`, text } : { id, text, of: id, original: text };
  }

  const deleteProtocol = () =>
    deleteTask.run(() => fetchResponse(getProtocolPath(id), { method: "DELETE" }).then(onDeleted));
  const actions = plan && (
    <>
      {unlocked.value && (
        <Button small onClick={() => startEditing(plan)}>
          {shipped ? getText("protocols.edit-copy") : getText("protocols.edit")}
        </Button>
      )}
      <Button
        small
        icon="download"
        label={getText("protocols.save-file")}
        onClick={() => saveFile(new File([plan.text], `${id}.txt`))}
      />
      {unlocked.value && !shipped && (
        <Button small icon="trash" label={getText("shared.delete")} onClick={() => setConfirming(true)} />
      )}
    </>
  );
  const confirmButtons = (
    <div class="row">
      <Button small kind="danger" disabled={deleteTask.busy} onClick={deleteProtocol}>
        {getText("shared.delete-for-good")}
      </Button>
      <Button small onClick={() => setConfirming(false)}>
        {getText("protocols.keep-it")}
      </Button>
    </div>
  );

  return (
    <Card title={name} actions={actions}>
      {isConfirming && unlocked.value && (
        <Notice level="warning" title={getText("protocols.delete-confirm", { id })} action={confirmButtons} />
      )}
      <Notice level="error">{deleteTask.error ?? error ?? capitalizeSentence(plan?.error ?? "")}</Notice>
      <Notice level="warning">{plan?.warning}</Notice>
      {run?.state === "running" && run.protocol === id && run.changed && (
        <Notice level="warning">{getText("protocols.running-earlier-version")}</Notice>
      )}
      {about && <p class="muted protocols-about">{about}</p>}
      {plan && (
        <Preview plan={plan} seconds={running?.seconds}>
          <SourceListing text={plan.text} line={plan.error_line ?? running?.line} isInvalid={plan.error !== null} />
        </Preview>
      )}
    </Card>
  );
}
