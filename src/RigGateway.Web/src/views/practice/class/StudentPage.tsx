import { useEffect, useRef } from "preact/hooks";
import { getText } from "../../../language";
import type { Question, StudentReport } from "../../../rig";
import { Button, Card, Form, fetchJson, fetchResponse, Notice, NumberField, useLoad, useTask } from "../../../ui";
import { PracticeContext } from "../context";
import { createStudentWork } from "../localWork";
import { PrintableReport } from "../Report";
import { describeScore } from "./ClassStatus";
import { LineForm } from "./LineForm";
import { getClassHref } from "./Overview";

/** A student's report, in which the instructor gives points for what they wrote. */
export function StudentPage({ classId, id }: { classId: string; id: string }) {
  const path = `/api/classes/${encodeURIComponent(classId)}/students/${encodeURIComponent(id)}`;
  const { result, error, reload } = useLoad((signal) => fetchJson<StudentReport>(path, { signal }), []);
  const task = useTask();
  // Points refer to the displayed revision, so a reload updates the marks but not the answers.
  const displayed = useRef<StudentReport | undefined>(undefined);
  displayed.current ??= result;
  if (!result || !displayed.current)
    return (
      <Notice level="error" onRetry={reload}>
        {error}
      </Notice>
    );

  const { name, code, marks, score } = result;
  const { exercise, work, revision } = displayed.current;
  const showLatestWork = () =>
    task.run(async (signal) => {
      displayed.current = await fetchJson<StudentReport>(path, { signal });
      reload();
    });
  const renameStudent = (name: string) =>
    task.run(() => fetchResponse(`${path}/name`, { method: "PUT", body: { name } }).then(reload));
  const deleteStudent = () =>
    confirm(getText("class.delete-student-confirm", { name })) &&
    task.run(async () => {
      await fetchResponse(path, { method: "DELETE" });
      location.hash = getClassHref(classId);
    });
  function renderRemark(question: Question) {
    const { verdict, points, attempts = 0 } = marks[question.id] ?? {};
    return question.kind === "write" && question.points > 0 && verdict === "done" ? (
      <PointsField
        question={question}
        points={points}
        path={path}
        revision={revision}
        onSaved={reload}
        onStale={showLatestWork}
      />
    ) : (
      attempts > 0 && (
        <p class="hint">{getText("class.points-and-attempts", { points, max: question.points, attempts })}</p>
      )
    );
  }
  return (
    <>
      <Card title={name} class="class-card report-tools">
        <p>{describeScore(score)}</p>
        <p class="muted">{getText("class.student-code", { code })}</p>
        <div class="row">
          <a class="button" href={getClassHref(classId)}>
            {getText("class.back-to-class")}
          </a>
          <Button icon="print" onClick={() => print()}>
            {getText("class.print")}
          </Button>
          <Button kind="danger" icon="trash" onClick={deleteStudent}>
            {getText("class.remove")}
          </Button>
        </div>
        <LineForm
          key={name}
          label={getText("class.name-or-identifier")}
          action={getText("shared.rename")}
          initialText={name}
          busy={task.busy}
          onSubmit={renameStudent}
        />
        <Notice level="error">{task.error ?? error}</Notice>
        {result.revision !== revision && (
          <Notice
            action={
              <Button small skipValidation onClick={showLatestWork}>
                {getText("class.show-it")}
              </Button>
            }
          >
            {getText("class.newer-work")}
          </Notice>
        )}
      </Card>
      <PracticeContext.Provider
        value={{ exercise, studentWork: createStudentWork(exercise, work, name), verdicts: marks, renderRemark }}
      >
        <PrintableReport />
      </PracticeContext.Provider>
    </>
  );
}

interface PointsFieldProps {
  question: Question;
  points: number | null | undefined;
  path: string;
  revision: number;
  onSaved(): void;
  onStale(): void;
}

function PointsField({ question, points, path, revision, onSaved, onStale }: PointsFieldProps) {
  const task = useTask();
  const savePoints = (points: number | null) =>
    task.run(() =>
      fetchResponse(path, { method: "PATCH", body: { question: question.id, points, revision } }).then(onSaved),
    );
  useEffect(() => void (task.problem?.code === "answer-changed" && onStale()), [task.problem]);
  return (
    <div class="class-points">
      <Form>
        <NumberField
          label={getText("class.points-label", { points: question.points })}
          min={0}
          max={question.points}
          value={points}
          onChange={savePoints}
          onClear={() => savePoints(null)}
        />
      </Form>
      <Notice level="error">{task.error}</Notice>
    </div>
  );
}
