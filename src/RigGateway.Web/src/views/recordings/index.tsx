import "./recordings.css";
import { useEffect, useState } from "preact/hooks";
import { getText } from "../../language";
import { getTopic, online, type Recording } from "../../rig";
import { Card, fetchJson, getParam, Notice, setParams, useLoad } from "../../ui";
import { RecorderCard } from "./RecorderCard";
import { RecordingCard } from "./RecordingCard";
import { maxOverlays, RecordingList } from "./RecordingList";
import { StepsCard } from "./StepsCard";
import { useSelectedRecording } from "./useSelectedRecording";

export default function Recordings() {
  const status = getTopic("recording").value;
  // A running recording is read again every two seconds at first, and more rarely as it grows.
  const progressKey = status?.active && Math.floor(30 * Math.log1p(status.seconds / 60));
  const list = useLoad(
    (signal) => fetchJson<Recording[]>("/api/recordings", { signal }),
    [getTopic("stored").value?.recordings, progressKey, online.value],
  );
  useEffect(() => {
    // The gateway publishes nothing when a file is copied into its directory.
    addEventListener("focus", list.reload);
    return () => removeEventListener("focus", list.reload);
  }, []);

  const [deleted, setDeleted] = useState<Recording>();
  const all = list.result?.filter(({ id }) => id !== deleted?.id);
  const { selected, missingMessage, clearSelection } = useSelectedRecording(all);

  // A recording that this client started is selected as soon as it is listed.
  const [startedAfter, setStartedAfter] = useState<{ id: string | null | undefined }>();
  const started = startedAfter && all?.find(({ id }) => id === status?.recording && id !== startedAfter.id);
  useEffect(() => started && selectRecording(started.id), [started]);

  function selectRecording(id: string | null, justDeleted?: Recording): void {
    clearSelection();
    setDeleted(justDeleted);
    setStartedAfter(undefined);
    setParams({ id, over: null, from: null, to: null });
  }

  const overlayIds = getParam("over")?.split(",") ?? [];
  const overlays = overlayIds
    .flatMap((id) => all?.filter((item) => item.id === id && item !== selected && item.state !== "unreadable") ?? [])
    .slice(0, maxOverlays);
  const isOverlayMissing = selected && overlayIds.some((id) => !all?.some((item) => item.id === id));

  return (
    <div class="with-panel recordings">
      <RecorderCard onStart={() => setStartedAfter({ id: status?.recording })} />
      <div class="stack recordings-main">
        <Notice level="error">{list.error}</Notice>
        <Notice level="success">{deleted && getText("recordings.deleted", { name: deleted.name })}</Notice>
        <Notice level="warning">{missingMessage}</Notice>
        <Notice level="warning">{isOverlayMissing && getText("recordings.overlay-deleted")}</Notice>
        {selected && (
          <RecordingCard
            key={selected.id}
            recording={selected}
            overlays={overlays}
            onDeleted={() => selectRecording(null, selected)}
          />
        )}
        {selected && selected.state !== "unreadable" && (
          <StepsCard key={`steps ${selected.id}`} id={selected.id} progressKey={selected.seconds} />
        )}
        {all?.length === 0 && (
          <Card>
            <p class="empty">{getText("recordings.empty")}</p>
          </Card>
        )}
      </div>
      {all && all.length > 0 && (
        <RecordingList recordings={all} selected={selected} overlays={overlays} onSelect={selectRecording} />
      )}
    </div>
  );
}
