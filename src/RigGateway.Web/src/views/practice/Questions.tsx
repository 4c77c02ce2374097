import { useEffect } from "preact/hooks";
import type { Question } from "../../rig";
import { Chart, Form, formatFixed, Icon, NumberField } from "../../ui";
import { ConflictNotice } from "./class/ConflictNotice";
import { editingQuestionId } from "./class/membership";
import { type LabelGetter, usePractice } from "./context";
import { type Capture, getRowAnswers } from "./exercise";
import { saveAnswer } from "./localWork";

import { RichText } from "./RichText";
import { createFitScene } from "./scenes";

export const maxTextLength = 4000;

export const formatFitErrors = ({ fits }: Capture, getLabel: LabelGetter) =>
  `${getLabel("misfit")}: ${fits.map((fit) => `${fit.model} ${formatFixed(fit.rms_mmhg, 1)}`).join(", ")} mmHg.`;

export function QuestionForm({ question }: { question: Question }) {
  // A number is saved at each keystroke, but its verdict is shown only after editing ends.
  const typing = editingQuestionId.value === question.id;
  const setTyping = (on: boolean) => {
    if (on || editingQuestionId.peek() === question.id) editingQuestionId.value = on ? question.id : null;
  };
  useEffect(() => () => setTyping(false), []);
  const { isFinal } = usePractice();
  return (
    <fieldset class="practice-task" data-question={question.id} disabled={isFinal} onFocusOut={() => setTyping(false)}>
      {question.kind !== "number" && (
        <legend>
          <RichText text={question.ask} />
        </legend>
      )}
      <Form>
        <AnswerInputs question={question} onTyping={setTyping} />
      </Form>
      <ConflictNotice name={question.id} />
      <Feedback question={question} withheld={typing} />
    </fieldset>
  );
}

function AnswerInputs({ question, onTyping }: { question: Question; onTyping(typing: boolean): void }) {
  const { studentWork, getLabel } = usePractice();
  const { id } = question;
  const answerValue = studentWork.answers[id];
  const setRowAnswer = (row: string, value: string | boolean) =>
    saveAnswer(question, { ...getRowAnswers(answerValue), [row]: value });
  const renderRadios = (options: string[]) =>
    options.map((option) => (
      <label key={option} class="practice-option">
        <input type="radio" name={id} checked={answerValue === option} onChange={() => saveAnswer(question, option)} />
        <RichText text={option} />
      </label>
    ));

  switch (question.kind) {
    case "write":
      return (
        <textarea
          aria-label={question.ask}
          rows={5}
          maxLength={maxTextLength}
          value={typeof answerValue === "string" ? answerValue : ""}
          onInput={(event) => saveAnswer(question, event.currentTarget.value)}
        />
      );
    case "number":
      return (
        <NumberField
          label={question.ask.replaceAll("**", "")}
          unit={question.unit ?? undefined}
          value={typeof answerValue === "number" ? answerValue : null}
          digits={15}
          onType={(value) => {
            onTyping(true);
            saveAnswer(question, value);
          }}
          onChange={() => onTyping(false)}
        />
      );
    case "choose":
      return renderRadios(question.options);
    case "tick":
      return question.items.map((item) => (
        <label key={item} class="practice-option">
          <input
            type="checkbox"
            checked={getRowAnswers(answerValue)[item] === true}
            onChange={(event) => setRowAnswer(item, event.currentTarget.checked)}
          />
          <RichText text={item} />
        </label>
      ));
    case "match":
      return question.rows.map(({ left }) => (
        <label key={left} class="practice-pair">
          <RichText text={left} />
          <select
            value={`${getRowAnswers(answerValue)[left] ?? ""}`}
            onChange={(event) => setRowAnswer(left, event.currentTarget.value)}
          >
            <option value="">{getLabel("choose")}</option>
            {question.options.map((option) => (
              <option key={option}>{option}</option>
            ))}
          </select>
        </label>
      ));
    case "best-model": {
      const capture = studentWork.captures[question.of];
      if (!capture) return <p class="muted">{getLabel("uncaptured")}</p>;
      return (
        <>
          <Chart {...createFitScene(capture, getLabel)} />
          <p class="hint">{formatFitErrors(capture, getLabel)}</p>
          {renderRadios(capture.fits.map(({ model }) => model))}
        </>
      );
    }
  }
}

function Feedback({ question, withheld }: { question: Question; withheld: boolean }) {
  const { verdicts, getLabel, getVerdict } = usePractice();
  const verdict = withheld ? "open" : getVerdict(question);
  const headline =
    verdict === "wrong" && question.kind === "match"
      ? getLabel("partly", {
          right: verdicts[question.id]?.right_rows ?? 0,
          total: question.rows.length,
        })
      : getLabel(verdict);
  return (
    <p class={`practice-verdict ${verdict}`} role="status">
      {verdict !== "open" && verdict !== "done" && (
        <>
          <Icon name={verdict === "right" ? "check" : "warning"} />
          <span>
            <strong>{headline}</strong>{" "}
            <RichText text={(verdict === "right" ? question.why : verdict === "wrong" ? question.hint : null) ?? ""} />
          </span>
        </>
      )}
    </p>
  );
}
