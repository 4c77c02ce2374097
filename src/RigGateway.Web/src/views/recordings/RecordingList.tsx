import { useState } from "preact/hooks";
import { getText } from "../../language";
import type { Recording } from "../../rig";
import { Button, Card, formatDateTime, formatDuration, setParams } from "../../ui";

/** There are four line styles, and the selected recording takes one. */
export const maxOverlays = 3;
const minCountForSearch = 9;
const stateNames = {
  recording: getText("recordings.recording"),
  interrupted: getText("recordings.interrupted"),
  unreadable: getText("recordings.unreadable"),
};

interface Props {
  recordings: Recording[];
  selected: Recording | undefined;
  overlays: Recording[];
  onSelect(id: string): void;
}

export function RecordingList({ recordings, selected, overlays, onSelect }: Props) {
  const [search, setSearch] = useState("");
  const hasSearch = recordings.length >= minCountForSearch;
  const matches = recordings.filter(
    ({ name }) => !hasSearch || name.toLowerCase().includes(search.trim().toLowerCase()),
  );

  function toggleOverlay(recording: Recording): void {
    const next = overlays.includes(recording)
      ? overlays.filter((item) => item !== recording)
      : [...overlays, recording];
    setParams({ id: selected?.id, over: next.map(({ id }) => id).join(",") || null });
  }

  function openRecording({ id }: Recording): void {
    onSelect(id);
    document.querySelector(".recordings-main")?.scrollIntoView({ block: "nearest" });
  }

  return (
    <Card
      title={getText("recordings.on-this-gateway")}
      class="recordings-list"
      actions={<span class="hint">{recordings.length}</span>}
    >
      {hasSearch && (
        <input
          type="search"
          aria-label={getText("recordings.find-by-name")}
          placeholder={getText("recordings.find-by-name")}
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      )}
      <ul>
        {matches.map((recording) => {
          const { id, name, state, seconds, started_utc: started } = recording;
          const isOverlay = overlays.includes(recording);
          return (
            <li key={id} class={recording === selected ? "shown" : ""}>
              <button
                type="button"
                class="recordings-pick"
                aria-current={recording === selected}
                onClick={() => openRecording(recording)}
              >
                <strong>{name}</strong>
                <span class="hint">
                  {started && `${formatDuration(seconds ?? 0)} · ${formatDateTime(started)} `}
                  {state !== "complete" && <span class={`recordings-state ${state}`}>{stateNames[state]}</span>}
                </span>
              </button>
              {selected && recording !== selected && ![state, selected.state].includes("unreadable") && (
                <Button
                  kind="quiet"
                  small
                  icon={isOverlay ? "check" : "plus"}
                  label={getText("recordings.overlay", { name })}
                  aria-pressed={isOverlay}
                  disabled={!isOverlay && overlays.length >= maxOverlays}
                  onClick={() => toggleOverlay(recording)}
                />
              )}
            </li>
          );
        })}
      </ul>
      {matches.length === 0 && <p class="hint">{getText("recordings.no-match")}</p>}
      {selected && recordings.length > 1 && <p class="hint">{getText("recordings.overlay-hint")}</p>}
    </Card>
  );
}
