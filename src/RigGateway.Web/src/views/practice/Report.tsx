import "./report.css";
import { Button, formatDateTime, getHref } from "../../ui";
import { membership } from "./class/membership";
import { OpinionCard } from "./class/OpinionCard";
import { usePractice, type Verdict } from "./context";
import { clearLocalWork, renameStudent } from "./localWork";

import { ReportBlock } from "./ReportBlock";

export function Report() {
  const { studentWork, getLabel } = usePractice();
  const isOutsideClass = !membership.value;
  return (
    <>
      <div class="row report-tools">
        <a class="button" href={getHref("practice")}>
          {getLabel("contents")}
        </a>
        {isOutsideClass && (
          <input
            aria-label={getLabel("name")}
            placeholder={getLabel("name")}
            maxLength={120}
            value={studentWork.student}
            onInput={(event) => renameStudent(event.currentTarget.value)}
          />
        )}
        <Button kind="primary" icon="print" onClick={() => print()}>
          {getLabel("print")}
        </Button>
        {isOutsideClass && (
          <Button kind="danger" icon="trash" onClick={() => confirm(getLabel("erase-confirm")) && clearLocalWork()}>
            {getLabel("erase")}
          </Button>
        )}
      </div>
      <OpinionCard />
      <PrintableReport />
    </>
  );
}

export function PrintableReport() {
  const { exercise, studentWork, getLabel, filterBlocks, steps, getStepVerdicts } = usePractice();
  const { student } = studentWork;
  const all = steps.flatMap(getStepVerdicts);
  const countVerdicts = (...counted: Verdict[]) => all.filter((verdict) => counted.includes(verdict)).length;
  const score = {
    right: countVerdicts("right"),
    checked: countVerdicts("right", "wrong"),
    done: all.length - countVerdicts("open"),
  };

  return (
    <article class="report">
      <header>
        <h2>{exercise.title}</h2>
        <p>
          {student && <strong>{student} · </strong>}
          {formatDateTime(new Date().toISOString())}
        </p>
        <p class="muted">{getLabel(exercise.withheld ? "withheld" : "score", { ...score, total: all.length })}</p>
      </header>
      {exercise.parts.map((part, index) => (
        <section key={part.title}>
          <h3>
            {index + 1}. {part.title}
          </h3>
          {part.steps.map((step) => (
            <section key={steps.indexOf(step)}>
              <h4>{step.title}</h4>
              {filterBlocks(step.blocks).map((block) => (
                <ReportBlock key={step.blocks.indexOf(block)} block={block} />
              ))}
            </section>
          ))}
        </section>
      ))}
    </article>
  );
}
