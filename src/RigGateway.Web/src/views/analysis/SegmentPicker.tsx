import { getText } from "../../language";
import type { Sheet } from "../../rig";
import { Button, formatFixed, type Range } from "../../ui";

interface Props {
  segments: Sheet["segments"];
  onSelect(range: Range): void;
}

/** One button for each steady segment, which analyses that segment alone. */
export function SegmentPicker({ segments, onSelect }: Props) {
  if (segments.length === 0) return null;
  return (
    <fieldset class="analysis-segments">
      <legend class="hint">{getText("analysis.pick-segment")}</legend>
      <div class="row">
        {segments.map(({ from, to }) => (
          <Button key={from} small onClick={() => onSelect([from, to])}>
            {getText("shared.range-seconds", { from: formatFixed(from, 1), to: formatFixed(to, 1) })}
          </Button>
        ))}
      </div>
    </fieldset>
  );
}
