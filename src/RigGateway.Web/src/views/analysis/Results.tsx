import { getText } from "../../language";
import type { Sheet } from "../../rig";
import { Badge, Button, Card, Notice, type Range, Readout } from "../../ui";
import { Downloads } from "./Downloads";
import { ReportSection } from "./ReportSection";
import type { AnalysisRequest } from "./request";
import { SegmentPicker } from "./SegmentPicker";

export interface AnalysisResult {
  sheet: Sheet;
  request: AnalysisRequest;
}

interface Props extends AnalysisResult {
  /** Called with the time range that is selected on a timeline chart. */
  onSelectRange?(range: Range): void;
  /** Repeats the request, to include a running recording's new samples. */
  onUpdate(): void;
}

export function Results({ sheet, request, onSelectRange, onUpdate }: Props) {
  const { title, subtitle, settings, readouts, warnings, left_out, notes } = sheet;

  return (
    <>
      <Card title={title} actions={sheet.simulated && <Badge kind="simulated" />}>
        <p class="hint analysis-lead">
          {subtitle}. {settings}
        </p>
        {readouts.length > 0 && (
          <div class="analysis-readouts">
            {readouts.map((readout) => (
              <Readout key={readout.label} {...readout} />
            ))}
          </div>
        )}
        {warnings.map((warning) => (
          <Notice key={warning} level="warning">
            {warning}
          </Notice>
        ))}
        {onSelectRange && <SegmentPicker segments={sheet.segments} onSelect={onSelectRange} />}
        {sheet.snapshot && (
          <div class="row">
            <Button small icon="live" onClick={onUpdate}>
              {getText("analysis.update")}
            </Button>
          </div>
        )}
        <Downloads sheet={sheet} request={request} />
      </Card>
      {sheet.sections.map((section) => (
        <ReportSection key={section.title} {...section} simulated={sheet.simulated} onSelectRange={onSelectRange} />
      ))}
      {left_out.length > 0 && (
        <Card title={getText("shared.left-out")}>
          {left_out.map(({ what, reason }) => (
            <p key={what}>
              {what}
              <br />
              <span class="hint">{reason}</span>
            </p>
          ))}
        </Card>
      )}
      <Card title={getText("analysis.input")}>
        <ul class="hint analysis-notes">
          {notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      </Card>
    </>
  );
}
