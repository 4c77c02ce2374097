import { type ComponentChildren, createContext } from "preact";
import { useContext } from "preact/hooks";
import { formatDecimal } from "../../language";
import { type Block, type Exercise, getTopic, type Question, type Step, type Verdicts } from "../../rig";
import { getHref, type RouteParams } from "../../ui";
import { getSteps, isSameRun, type StudentWork } from "./exercise";

export type Verdict = Verdicts["questions"][string]["verdict"];

interface PracticeState {
  exercise: Exercise;
  studentWork: StudentWork;
  /** By question id. An answer that is not marked yet is absent. */
  verdicts: Record<string, { verdict: Verdict; right_rows?: number | null }>;
  /** Whether the work is read-only. */
  isFinal?: boolean;
  /** Renders the instructor's marks under an answer in the report. */
  renderRemark?(question: Question): ComponentChildren;
}

export const PracticeContext = createContext<PracticeState | undefined>(undefined);

export type LabelGetter = (name: string, values?: Record<string, number>) => string;

/** The exercise, the student's work and the labels. `filterBlocks` selects the blocks for the current source. */
export function usePractice() {
  const state = useContext(PracticeContext);
  if (!state) throw new Error(/* untranslated: for a programmer */ "The practice is not loaded.");
  const {
    exercise,
    studentWork: { answers, captures },
    verdicts,
  } = state;
  const getLabel: LabelGetter = (name, values = {}) =>
    (exercise.words[name] ?? name).replace(/\{(\w+)\}/g, (placeholder, name: string) =>
      formatDecimal(values[name] ?? placeholder),
    );
  const source = getTopic("info").value?.source === "demo" ? "demo" : "rig";
  const filterBlocks = (blocks: Block[]) => blocks.filter(({ on }) => !on || on === source);
  const getVerdict = ({ id }: Question): Verdict =>
    verdicts[id]?.verdict ?? (answers[id] === undefined ? "open" : "done");
  const getStepVerdicts = (step: Step) =>
    filterBlocks(step.blocks).flatMap((block): Verdict | [] => {
      if (block.kind !== "capture") return "ask" in block ? getVerdict(block) : [];
      const capture = captures[block.id];
      return capture && !isSameRun(capture, captures[block.unlike ?? ""]) ? "done" : "open";
    });
  return { ...state, getLabel, filterBlocks, steps: getSteps(exercise), getVerdict, getStepVerdicts };
}

export function parseStepView(step: Step | undefined): [name: string | undefined, settings: RouteParams] {
  const [name, query] = step?.view?.split("?") ?? [];
  return [name, Object.fromEntries(new URLSearchParams(query))];
}

/** Includes the embedded view's parameters. An `index` past the last step links to the report. */
export const getStepHref = (steps: Step[], index: number) =>
  index < 0
    ? getHref("practice")
    : getHref("practice", { ...parseStepView(steps[index])[1], step: index < steps.length ? index + 1 : "report" });
