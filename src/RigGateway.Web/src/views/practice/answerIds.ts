import type { KeptAnswer, Question } from "../../rig";
import type { Answer } from "./exercise";

type Items = [wording: string, id: string | undefined][];

/** An id includes the item count, so that adding an item cannot map an answer to a neighbour. */
const assignIndexIds = (items: string[]): Items => items.map((item, index) => [item, `${index + 1}/${items.length}`]);

function getItems(question: Question): { rows: Items; options: Items } | undefined {
  if (question.kind === "choose") return { rows: [], options: assignIndexIds(question.options) };
  if (question.kind === "tick") return { rows: assignIndexIds(question.items), options: [] };
  if (question.kind !== "match") return undefined;
  return {
    rows: assignIndexIds(question.rows.map(({ left }) => left)),
    options: question.options.map((option, index) => [option, question.option_ids[index]]),
  };
}

/** The stored form of `value`, with the ids of its rows and options. */
export function attachIds(question: Question, value: Answer): KeptAnswer {
  const { rows = [], options = [] } = getItems(question) ?? {};
  const texts = typeof value === "object" ? Object.entries(value).flat() : [value];
  const getIds = (items: Items) =>
    Object.fromEntries(items.flatMap(([text, id]) => (id && texts.includes(text) ? [[text, id]] : [])));
  return { value, rows: getIds(rows), options: getIds(options) };
}

/** Matches by `text`, which survives reordering, and then by id, which survives rewording. */
const findItem = (text: string, storedIds: Record<string, string>, items: Items) =>
  (items.find(([item]) => item === text) ?? items.find(([, id]) => id && id === storedIds[text]))?.[0];

/** Maps a stored answer to the current texts of `question`. */
export function resolveAnswer(question: Question, { value, rows, options }: KeptAnswer): Answer | undefined {
  const items = getItems(question);
  if (!items || typeof value === "number") return value;
  if (typeof value === "string") return findItem(value, options, items.options);
  return Object.fromEntries(
    Object.entries(value).flatMap(([text, answerValue]) => {
      const row = findItem(text, rows, items.rows);
      const selected = typeof answerValue === "string" ? findItem(answerValue, options, items.options) : answerValue;
      return row === undefined || selected === undefined ? [] : [[row, selected]];
    }),
  );
}
