import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { language } from "../../language";
import type { Step } from "../../rig";
import { Card, Choice, getHref, LazyView, route, setParams, useGuardedClick, ViewsContext } from "../../ui";
import { Blocks } from "./Blocks";
import { SaveStatus } from "./class/ClassStatus";
import { getStepHref, parseStepView, usePractice } from "./context";

/** A step beside its embedded view. On a narrow screen they are two tabs. */
export function StepPage({ step, index }: { step: Step; index: number }) {
  const { exercise, getLabel, steps } = usePractice();
  const [name, settings] = parseStepView(step);
  const view = useContext(ViewsContext).find((candidate) => candidate.name === name);
  const [pane, setPane] = useState("step");
  const handleClick = useGuardedClick();
  // A typed URL has only `step`, so add the embedded view's parameters.
  useLayoutEffect(() => void (route.value.params.size === 1 && setParams(settings)), []);
  // The clicked link is unmounted, so move the focus to the title.
  const title = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => title.current?.focus({ preventScroll: true }), []);
  const scrollOffsets = useRef<Record<string, number>>({});
  useLayoutEffect(() => void scrollTo(0, scrollOffsets.current[pane] ?? 0), [pane]);

  function switchPane(selected: string): void {
    scrollOffsets.current[pane] = scrollY;
    setPane(selected);
  }

  return (
    <>
      {view && (
        <div class="practice-panes">
          <Choice
            label={step.title}
            options={[
              ["step", getLabel("instructions")],
              ["view", view.title],
            ]}
            value={pane}
            onChange={switchPane}
          />
        </div>
      )}
      <div class={`practice-step ${view ? "with-view" : ""}`} data-pane={pane}>
        <Card class="practice-text">
          <header>
            <p class="hint">
              <a href={getHref("practice")}>{getLabel("contents")}</a> ·{" "}
              {exercise.parts.find((part) => part.steps.includes(step))?.title} ·{" "}
              {getLabel("step", { number: index + 1, total: steps.length })}
            </p>
            <h2 ref={title} tabIndex={-1}>
              {step.title}
            </h2>
            <progress aria-hidden="true" value={index + 1} max={steps.length} />
          </header>
          <Blocks blocks={step.blocks} />
          <SaveStatus />
          <footer>
            <a class="button" href={getStepHref(steps, index - 1)} onClick={handleClick}>
              {getLabel("previous")}
            </a>
            <a class="button primary" href={getStepHref(steps, index + 1)} onClick={handleClick}>
              {getLabel(index + 1 < steps.length ? "next" : "report")}
            </a>
          </footer>
        </Card>
        {view && (
          <section class="practice-view stack" lang={language} aria-label={view.title}>
            <LazyView key={view.name} view={view} />
          </section>
        )}
      </div>
    </>
  );
}
