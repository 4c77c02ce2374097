import type { Block, Capture, Exercise, KeptAnswer, Question } from "../../rig";

export type { Capture };

/** A number; a text or a chosen option; or what was chosen for each row of a list. */
export type Answer = KeptAnswer["value"];

/** A student's work, mapped to the current texts of the exercise. */
export interface StudentWork {
  student: string;
  answers: Record<string, Answer | undefined>;
  captures: Record<string, Capture | undefined>;
}

export type BlockOfKind<Kind extends Block["kind"]> = Extract<Block, { kind: Kind }>;

/** Two captures whose systolic and diastolic pressures differ by no more than this are of the same run. */
const sameRunToleranceMmHg = 3;

export const isSameRun = (first: Pick<Capture, "quantities">, second: Capture | undefined) =>
  ["systolic_mmhg", "diastolic_mmhg"].every(
    (name) => Math.abs((first.quantities[name] ?? NaN) - (second?.quantities[name] ?? NaN)) <= sameRunToleranceMmHg,
  );

export const getRowAnswers = (answer: Answer | undefined) => (typeof answer === "object" ? answer : {});

export const getSteps = ({ parts }: Exercise) => parts.flatMap((part) => part.steps);

export const getQuestions = (exercise: Exercise) =>
  getSteps(exercise).flatMap((step) => step.blocks.filter((block): block is Question => "ask" in block));
