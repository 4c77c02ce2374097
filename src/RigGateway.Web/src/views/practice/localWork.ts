import { computed } from "@preact/signals";
import type { Capture, Exercise, KeptAnswer, Question, Work } from "../../rig";
import { createStoredSignal } from "../../ui";
import { attachIds, resolveAnswer } from "./answerIds";
import { changeClassWork, classWork, membership } from "./class/membership";
import { type Answer, getQuestions, getSteps, type StudentWork } from "./exercise";

/** The stored work of a student outside a class. A change to its shape needs a new version. */
type LocalWork = Work & { version: 2; student: string };

const emptyLocalWork: LocalWork = { version: 2, student: "", answers: {}, captures: {}, opinion: null };

/** Version 1 has no ids. It remains stored until `clearLocalWork`. */
const version1 = createStoredSignal<{
  student: string;
  answers: Record<string, Answer>;
  captures: Work["captures"];
} | null>("practice.1", null);

function migrateVersion1(): LocalWork {
  const { student, answers, captures } = version1.peek() ?? { student: "", answers: {}, captures: {} };
  const stored = Object.entries(answers).map(([id, value]) => [id, { value, rows: {}, options: {} }]);
  return { ...emptyLocalWork, student, captures, answers: Object.fromEntries(stored) };
}

export const localWork = createStoredSignal("practice.2", migrateVersion1());

export const currentWork = computed<Work>(() => classWork.value ?? localWork.value);

function saveChanges(changes: Partial<Work>): void {
  const { answers, captures } = localWork.value;
  if (membership.value) changeClassWork(changes);
  else {
    localWork.value = {
      ...localWork.value,
      answers: { ...answers, ...changes.answers },
      captures: { ...captures, ...changes.captures },
    };
  }
}

/** Null withdraws the answer. */
export const saveAnswer = (question: Question, answerValue: Answer | null) =>
  saveChanges({ answers: { [question.id]: answerValue === null ? null : attachIds(question, answerValue) } });

export const saveCapture = (id: string, capture: Capture) => saveChanges({ captures: { [id]: capture } });

export function renameStudent(student: string): void {
  localWork.value = { ...localWork.value, student };
}

export function clearLocalWork(): void {
  version1.value = null;
  localWork.value = { ...emptyLocalWork };
}

const countIds = ({ rows, options }: KeptAnswer) => Object.keys(rows).length + Object.keys(options).length;
const countParts = (value: Answer) => (typeof value === "object" ? Object.keys(value).length : 1);

const isComplete = (answerValue: Answer | undefined, stored: KeptAnswer): answerValue is Answer =>
  answerValue !== undefined && countParts(answerValue) >= countParts(stored.value);

/** The ids of the questions whose stored answers name a row or option that `exercise` lacks. */
export const findUnmatchedAnswers = (exercise: Exercise) =>
  getQuestions(exercise)
    .filter((question) => {
      const stored = currentWork.peek().answers[question.id];
      return stored && !isComplete(resolveAnswer(question, stored), stored);
    })
    .map(({ id }) => id);

/**
 * Adds ids to stored answers that lack them, and rewrites local answers with the current texts, by which a marked
 * class matches them. An answer that would lose a part is left unchanged.
 */
export function assignAnswerIds(exercise: Exercise, questionIds?: string[]): void {
  for (const question of getQuestions(exercise).filter(({ id }) => questionIds?.includes(id) ?? true)) {
    const stored = currentWork.peek().answers[question.id];
    const answerValue = stored ? resolveAnswer(question, stored) : undefined;
    if (!stored || !isComplete(answerValue, stored)) continue;
    const outdated = !membership.peek() && JSON.stringify(answerValue) !== JSON.stringify(stored.value);
    if (outdated || countIds(attachIds(question, answerValue)) > countIds(stored)) saveAnswer(question, answerValue);
  }
}

/** The local answers and captures that `exercise` asks for and the class does not have yet. */
export function getCopyableWork(exercise: Exercise): Work {
  const [local, current] = [localWork.value, currentWork.value];
  const answers = getQuestions(exercise).flatMap((question) => {
    const stored = local.answers[question.id];
    if (!stored || current.answers[question.id]) return [];
    // An answer in another language is sent unchanged, and the gateway matches it.
    const answerValue = resolveAnswer(question, stored);
    return [[question.id, isComplete(answerValue, stored) ? attachIds(question, answerValue) : stored]];
  });
  const captures = getSteps(exercise)
    .flatMap((step) => step.blocks)
    .flatMap((block) =>
      block.kind === "capture" && local.captures[block.id] && !current.captures[block.id]
        ? [[block.id, local.captures[block.id]]]
        : [],
    );
  return { answers: Object.fromEntries(answers), captures: Object.fromEntries(captures), opinion: null };
}

export function createStudentWork(exercise: Exercise, { answers, captures }: Work, student: string): StudentWork {
  const answerValue = getQuestions(exercise).map((question) => {
    const stored = answers[question.id];
    return [question.id, stored ? resolveAnswer(question, stored) : undefined];
  });
  return { student, captures, answers: Object.fromEntries(answerValue) };
}
