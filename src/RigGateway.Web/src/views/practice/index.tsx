import "./practice.css";
import "./class/class.css";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { getText, language } from "../../language";
import { type Exercise, getTopic, online } from "../../rig";
import { Button, capitalizeSentence, fetchJson, getParam, Notice, useLoad } from "../../ui";
import { Contents } from "./Contents";
import { Classes } from "./class/Classes";
import { ClassStatus } from "./class/ClassStatus";
import { currentStep, leaveClass, membership } from "./class/membership";
import { PracticeContext } from "./context";
import { getSteps } from "./exercise";
import { assignAnswerIds, createStudentWork, currentWork, findUnmatchedAnswers, localWork } from "./localWork";
import { Report } from "./Report";
import { StepPage } from "./StepPage";
import { useVerdicts } from "./verdicts";

export default function Practice() {
  const [page, code] = [getParam("step"), membership.value?.seat.code];
  useLayoutEffect(() => void scrollTo(0, 0), [page, getParam("class"), getParam("student")]);
  return page === "class" ? <Classes /> : <ExercisePages key={code} page={page} code={code} />;
}

async function loadExercise(code: string | undefined, signal: AbortSignal): Promise<Exercise> {
  const fetchExercise = (query = {}) =>
    fetchJson<Exercise>(code ? "/api/class/practice" : "/api/practice", { query, body: code && { code }, signal });
  const exercise = await fetchExercise();
  // An answer without ids is matched by its text, which may be from the English exercise.
  const unmatchedIds = language === "en" || exercise.custom ? [] : findUnmatchedAnswers(exercise);
  if (unmatchedIds.length > 0) assignAnswerIds(await fetchExercise({ locale: "en" }), unmatchedIds);
  return exercise;
}

/** @param code The student's code if they have joined a class, which has its own copy of the exercise. */
function ExercisePages({ page, code }: { page: string | null; code: string | undefined }) {
  const seat = membership.value?.seat;
  const {
    result: exercise,
    error,
    reload,
  } = useLoad(
    (signal) => loadExercise(code, signal),
    [getTopic("stored").value?.practice, seat?.text_id, seat?.class.state],
  );
  const text = useMemo(() => JSON.stringify(exercise), [exercise]);
  const initialText = useMemo(() => text, [page, exercise === undefined]);
  const index = Number(page) - 1;
  const step = exercise && getSteps(exercise)[index];
  useLayoutEffect(() => exercise && assignAnswerIds(exercise), [text]);
  useLayoutEffect(() => {
    currentStep.value = step && index + 1;
  }, [step]);
  if (!exercise) {
    return (
      <Notice
        level="error"
        onRetry={reload}
        action={code && <Button onClick={leaveClass}>{getText("practice.leave-class")}</Button>}
      >
        {error}
      </Notice>
    );
  }

  return (
    <PracticeProvider exercise={exercise} code={code}>
      <div class="stack practice" lang={exercise.language}>
        {exercise.refused && page !== "report" && (
          <Notice level="warning" title={getText("practice.text-rejected")}>
            {capitalizeSentence(exercise.refused)}
          </Notice>
        )}
        {step && text !== initialText && (
          <Notice title={getText("practice.text-changed")}>{getText("practice.answers-preserved")}</Notice>
        )}
        <ClassStatus />
        {page === "report" ? (
          <Report />
        ) : step ? (
          <StepPage key={index} step={step} index={index} />
        ) : (
          <Contents onNewText={reload} />
        )}
      </div>
    </PracticeProvider>
  );
}

function PracticeProvider({
  exercise,
  code,
  children,
}: {
  exercise: Exercise;
  code?: string;
  children: ComponentChildren;
}) {
  const seat = membership.value?.seat;
  const studentWork = createStudentWork(exercise, currentWork.value, seat?.name ?? localWork.value.student);
  const { verdicts, error } = useVerdicts(exercise, studentWork, code);
  if (!verdicts) return null;
  return (
    <PracticeContext.Provider value={{ exercise, studentWork, verdicts, isFinal: seat?.saved === false }}>
      <Notice level="error">{online.value && error}</Notice>
      {children}
    </PracticeContext.Provider>
  );
}
