import { getText } from "../../language";
import type { Recording } from "../../rig";
import { formatDuration } from "../../ui";

interface RecordingProps {
  label: string;
  recordings: Recording[];
  value?: string | null;
  onChange(recording: Recording): void;
}

export function RecordingPicker({ label, recordings, value, onChange }: RecordingProps) {
  const isListed = recordings.some(({ id }) => id === value);
  return (
    <select
      class="analysis-picker"
      aria-label={label}
      value={isListed ? (value ?? "") : ""}
      disabled={recordings.length === 0}
      onChange={({ currentTarget }) => {
        const selected = recordings.find(({ id }) => id === currentTarget.value);
        if (selected) onChange(selected);
      }}
    >
      <option value="" disabled={isListed}>
        {recordings.length ? `${label}…` : getText("analysis.no-recordings-yet")}
      </option>
      {recordings.map(({ id, name, state, seconds }) => (
        <option key={id} value={id}>
          {name} ({state === "recording" ? getText("analysis.not-ended") : formatDuration(seconds ?? 0)})
        </option>
      ))}
    </select>
  );
}
