import { formatDecimal, getText } from "../../language";
import type { Block, Question } from "../../rig";
import { Badge, formatDateTime, Icon, Readout } from "../../ui";
import { usePractice } from "./context";
import { Diagram } from "./Diagram";
import { type BlockOfKind, getRowAnswers } from "./exercise";

import { PrintedChart } from "./PrintedChart";
import { formatFitErrors } from "./Questions";
import { RichText } from "./RichText";
import { createFigureScene, createFitScene } from "./scenes";

/** A block in the report, which omits instructions. */
export function ReportBlock({ block }: { block: Block }) {
  const { exercise, studentWork, getLabel } = usePractice();
  if (block.kind === "diagram") return <Diagram parts={block.parts} />;
  if (block.kind === "capture") return <ReportCapture block={block} />;
  if (block.kind === "figure") {
    const scene = createFigureScene(block, exercise, studentWork, getLabel);
    return scene.traces.length > 0 && <PrintedChart scene={scene} />;
  }
  return "ask" in block && <ReportAnswer question={block} />;
}

function ReportCapture({ block }: { block: BlockOfKind<"capture"> }) {
  const { studentWork, getLabel } = usePractice();
  const capture = studentWork.captures[block.id];
  if (!capture) return <p class="muted">{getLabel("uncaptured")}</p>;
  const { quantities } = capture;
  return (
    <div class="report-capture" data-capture={block.id}>
      <p class="hint">
        {capture.rig} · {formatDateTime(capture.taken_utc)}{" "}
        <Badge kind={capture.simulated ? "simulated" : "measured"} /> {!capture.steady && getLabel("unsteady")}
      </p>
      <div class="readouts">
        <Readout label={getLabel("systolic")} unit="mmHg" value={quantities.systolic_mmhg} />
        <Readout label={getLabel("diastolic")} unit="mmHg" value={quantities.diastolic_mmhg} />
        <Readout label={getLabel("mean")} unit="mmHg" value={quantities.mean_mmhg} />
        <Readout label={getLabel("rate")} unit={getText("common.bpm")} value={quantities.bpm} />
        <Readout label={getLabel("flow")} unit="L/min" decimals={1} value={quantities.flow_l_min} />
      </div>
    </div>
  );
}

function ReportAnswer({ question }: { question: Question }) {
  const { studentWork, getLabel, getVerdict, renderRemark } = usePractice();
  const answerValue = studentWork.answers[question.id];
  const verdict = getVerdict(question);
  const fitted = question.kind === "best-model" && studentWork.captures[question.of];
  const rows =
    question.kind === "match"
      ? question.rows.map(({ left }) => [left, `${getRowAnswers(answerValue)[left] ?? "–"}`])
      : question.kind === "tick" && question.items.map((item) => [item, getRowAnswers(answerValue)[item] ? "✓" : "–"]);
  const unit = question.kind === "number" ? ` ${question.unit ?? ""}` : "";
  return (
    <>
      {fitted && <PrintedChart scene={createFitScene(fitted, getLabel)} />}
      <div class={`report-answer ${question.kind}`} data-question={question.id}>
        <RichText text={question.ask} />
        {rows ? (
          <dl>
            {rows.map(([row = "", selected]) => (
              <div key={row}>
                <dt>
                  <RichText text={row} />
                </dt>
                <dd>{selected}</dd>
              </div>
            ))}
          </dl>
        ) : (
          <p>
            {verdict === "open" ? (
              <span class="muted">{getLabel("unanswered")}</span>
            ) : (
              `${typeof answerValue === "number" ? formatDecimal(answerValue) : answerValue}${unit}`
            )}{" "}
            {fitted && <span class="hint">{formatFitErrors(fitted, getLabel)}</span>}
          </p>
        )}
        {(verdict === "right" || verdict === "wrong") && (
          <span class={`practice-verdict ${verdict}`}>
            <Icon name={verdict === "right" ? "check" : "close"} /> {getLabel(verdict)}
          </span>
        )}
        {renderRemark?.(question)}
      </div>
    </>
  );
}
