import { getText } from "../../language";
import { type Step, unlocked } from "../../rig";
import { Card, Icon } from "../../ui";
import { Blocks } from "./Blocks";
import { MembershipCard } from "./class/MembershipCard";
import { getClassHref } from "./class/Overview";
import { getStepHref, usePractice } from "./context";
import { TextCard } from "./TextCard";

export function Contents({ onNewText }: { onNewText(): void }) {
  const { exercise, getLabel, steps, getStepVerdicts } = usePractice();
  const countFinished = (step: Step) =>
    getStepVerdicts(step).filter((verdict) => verdict === "right" || verdict === "done").length;
  const firstOpen = steps.findIndex((step) => countFinished(step) < getStepVerdicts(step).length);
  const hasStarted = steps.some((step) => countFinished(step) > 0);
  const resumeIndex = !hasStarted ? 0 : firstOpen < 0 ? steps.length : firstOpen;

  return (
    <>
      <Card class="practice-text">
        <h2>{exercise.title}</h2>
        <Blocks blocks={exercise.introduction} />
        <div class="row">
          <a class="button primary" href={getStepHref(steps, resumeIndex)}>
            <Icon name="play" /> {getLabel(hasStarted ? "resume" : "start")}
          </a>
          <a class="button" href={getStepHref(steps, steps.length)}>
            <Icon name="print" /> {getLabel("report")}
          </a>
          {unlocked.value && (
            <a class="button" href={getClassHref()}>
              {getText("shared.classes")}
            </a>
          )}
        </div>
      </Card>
      <MembershipCard />
      <div class="columns practice-parts">
        {exercise.parts.map((part, index) => (
          <Card key={part.title} title={`${index + 1}. ${part.title}`}>
            <ol>
              {part.steps.map((step) => {
                const [done, total] = [countFinished(step), getStepVerdicts(step).length];
                return (
                  <li key={steps.indexOf(step)}>
                    <a href={getStepHref(steps, steps.indexOf(step))}>
                      {step.title}
                      {total > 0 && (
                        <span class={done === total ? "practice-verdict right" : "hint"}>
                          {done === total && <Icon name="check" />} {done}/{total}
                        </span>
                      )}
                    </a>
                  </li>
                );
              })}
            </ol>
          </Card>
        ))}
      </div>
      {unlocked.value && <TextCard custom={exercise.custom || exercise.refused !== null} onChanged={onNewText} />}
    </>
  );
}
