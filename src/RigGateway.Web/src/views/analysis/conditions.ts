import { limits } from "../../api/compare";
import { getText } from "../../language";
import type { Recording } from "../../rig";
import { createStoredSignal } from "../../ui";
import type { OptionValues } from "./Options";
import { isSameRecording } from "./recordings";
import type { AnalysisRequest } from "./request";
import { deleteFile, getStoredFile } from "./storedFiles";

/** `range` holds the `from` and `to` of a member that is only a part of its recording or file. */
interface WithRange {
  range?: OptionValues;
}

export type RecordingMember = Pick<Recording, "id" | "started_utc" | "name"> & WithRange;

/** `settings` are the import options of this file. */
export interface FileMember extends WithRange {
  key: string;
  name: string;
  settings: OptionValues;
}

export type ConditionMember = RecordingMember | FileMember;

export interface Condition {
  id: number;
  label: string;
  members: ConditionMember[];
}

/** `settings` are independent of the single analysis's options, which are in the URL. */
interface Comparison {
  conditions: Condition[];
  settings: OptionValues;
}

export const maxConditions = limits.group.most.labels;

const emptyComparison: Comparison = {
  conditions: [1, 2].map((id) => ({ id, label: getText("analysis.condition-name", { id }), members: [] })),
  settings: {},
};

export const comparison = createStoredSignal("comparison.v1", emptyComparison);

export const isFile = (member: ConditionMember) => "key" in member;

/** What follows a member's name in the query: empty, or its range as `@10..40`. */
export const formatRange = ({ range }: ConditionMember) =>
  range?.from || range?.to ? `@${range.from ?? ""}..${range.to ?? ""}` : "";

const getMembers = ({ conditions }: Comparison) => conditions.flatMap(({ members }) => members);

/** The one-based index of `file` in the upload. */
export const getUploadNumber = (file: FileMember) => getMembers(comparison.value).filter(isFile).indexOf(file) + 1;

export function updateComparison(changes: Partial<Comparison>): void {
  const previous = getMembers(comparison.value).filter(isFile);
  comparison.value = { ...comparison.value, ...changes };
  const remaining = getMembers(comparison.value).filter(isFile);
  for (const { key } of previous) if (!remaining.some((file) => file.key === key)) deleteFile(key);
}

export const clearComparison = () => updateComparison(emptyComparison);

export function updateCondition(id: number, getChanges: (condition: Condition) => Partial<Condition>): void {
  updateComparison({
    conditions: comparison.value.conditions.map((item) => (item.id === id ? { ...item, ...getChanges(item) } : item)),
  });
}

export function addCondition(): void {
  const { conditions } = comparison.value;
  let id = Math.max(...conditions.map((condition) => condition.id)) + 1;
  while (conditions.some(({ label }) => label === getText("analysis.condition-name", { id }))) id++;
  updateComparison({
    conditions: [...conditions, { id, label: getText("analysis.condition-name", { id }), members: [] }],
  });
}

/** Stores each recording's current name, for display after the recording is deleted. */
export function syncRecordingNames(recordings: Recording[]): void {
  for (const { id, members } of comparison.value.conditions) {
    const renamed = members.map((member) => {
      const name = isFile(member) ? member.name : (resolveMember(member, recordings)?.name ?? member.name);
      return name === member.name ? member : { ...member, name };
    });
    if (renamed.some((member, index) => member !== members[index])) updateCondition(id, () => ({ members: renamed }));
  }
}

export const hasDuplicateName = ({ id, label }: Condition) =>
  comparison.value.conditions.some((other) => other.id !== id && other.label === label);

/** Returns the member's file or recording: null if it is missing, and undefined while loading. */
export const resolveMember = (member: ConditionMember, recordings: Recording[] | undefined) =>
  isFile(member)
    ? getStoredFile(member.key)
    : recordings && (recordings.find((item) => isSameRecording(member, item)) ?? null);

/** A missing member is an error, because a table of the remaining members would look complete. */
export function getValidationError(recordings: Recording[] | undefined): string | undefined {
  const duplicate = comparison.value.conditions.find(hasDuplicateName);
  if (duplicate) return getText("analysis.duplicate-condition", { label: duplicate.label });
  const missing = getMembers(comparison.value).find((member) => resolveMember(member, recordings) === null);
  if (!missing) return undefined;
  return isFile(missing)
    ? getText("analysis.file-missing", { name: missing.name })
    : getText("analysis.member-deleted", { name: missing.name });
}

/** The query refers to a recording by its id, and to a file by its upload number. */
export function createCompareRequest(recordings: Recording[] | undefined): AnalysisRequest | undefined {
  const nonEmpty = comparison.value.conditions.filter(({ members }) => members.length > 0);
  const members = getMembers(comparison.value);
  const sources = members.map((member) => resolveMember(member, recordings)).filter((source) => !!source);
  if (nonEmpty.length < 2 || sources.length < members.length) return undefined;

  const files = members.filter(isFile);
  const getMemberId = (member: ConditionMember) => (isFile(member) ? getUploadNumber(member) : member.id);
  const group = nonEmpty.map(
    ({ label, members }) =>
      `${label.replaceAll("=", "＝")}=${members.map((member) => getMemberId(member) + formatRange(member))}`,
  );
  const fileSettings = files.flatMap((file) =>
    Object.entries(file.settings).map(([setting, value]) => [`${setting}.${getMemberId(file)}`, value]),
  );
  return {
    path: "/api/analysis/compare",
    query: { group, ...comparison.value.settings, ...Object.fromEntries(fileSettings) },
    files: sources.filter((source) => source instanceof File),
    recordings: sources.filter((source) => "id" in source),
  };
}
