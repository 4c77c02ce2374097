import { useId, useState } from "preact/hooks";
import { getText } from "../../language";
import type { Recording } from "../../rig";
import { Button } from "../../ui";
import { FilePicker } from "../../ui/FilePicker";
import {
  type Condition,
  type ConditionMember,
  comparison,
  formatRange,
  getUploadNumber,
  hasDuplicateName,
  isFile,
  resolveMember,
  updateComparison,
  updateCondition,
} from "./conditions";
import { importOptions, OptionGroup, type RequiredSettings, rangeOptions } from "./Options";
import { RecordingPicker } from "./RecordingPicker";
import { isSameRecording } from "./recordings";
import { storeFile } from "./storedFiles";

interface Props {
  condition: Condition;
  recordings: Recording[] | undefined;
  requiredSettings?: RequiredSettings;
}

function ConditionNameField({ condition }: { condition: Condition }) {
  const { id, label } = condition;
  const [draft, setDraft] = useState<string>();
  const [hintId, isDuplicate] = [useId(), hasDuplicateName(condition)];
  const { conditions } = comparison.value;

  function commitName(input: string): void {
    setDraft(undefined);
    updateCondition(id, () => ({
      label: input.replace(/\s+/g, " ").trim() || getText("analysis.condition-name", { id }),
    }));
  }

  return (
    <>
      <div class="analysis-member">
        <input
          type="text"
          aria-label={getText("analysis.name-of-condition")}
          aria-invalid={isDuplicate}
          aria-describedby={isDuplicate ? hintId : undefined}
          maxLength={40}
          value={draft ?? label}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={(event) => commitName(event.currentTarget.value)}
        />
        {conditions.length > 2 && (
          <Button
            skipValidation
            kind="quiet"
            icon="trash"
            label={getText("analysis.remove-condition", { label })}
            onClick={() => updateComparison({ conditions: conditions.filter((other) => other.id !== id) })}
          />
        )}
      </div>
      {isDuplicate && (
        <span id={hintId} class="hint invalid">
          {getText("analysis.duplicate-name")}
        </span>
      )}
    </>
  );
}

function MemberRow({ member, condition, recordings, requiredSettings }: Props & { member: ConditionMember }) {
  const source = resolveMember(member, recordings);
  const { name } = member;
  const replaceMember = (...others: ConditionMember[]) =>
    updateCondition(condition.id, ({ members }) => ({
      members: members.flatMap((item) => (item === member ? others : item)),
    }));
  return (
    <>
      <div class="analysis-member">
        <span class="analysis-names">
          {name}{" "}
          {source === null && (
            <b class="hint invalid">{isFile(member) ? getText("analysis.not-kept") : getText("analysis.deleted")}</b>
          )}
        </span>
        <Button
          skipValidation
          kind="quiet"
          small
          icon="close"
          label={getText("analysis.remove-member", { name })}
          onClick={() => replaceMember()}
        />
      </div>
      <OptionGroup
        title={getText("analysis.time-range")}
        label={getText("analysis.time-range-of", { name })}
        options={rangeOptions}
        values={member.range ?? {}}
        onChange={(changes) => replaceMember({ ...member, range: { ...member.range, ...changes } })}
      />
      {isFile(member) && (
        <OptionGroup
          title={getText("analysis.import-member")}
          fileName={name}
          options={importOptions}
          values={member.settings}
          onChange={(changes) => replaceMember({ ...member, settings: { ...member.settings, ...changes } })}
          requiredSettings={requiredSettings?.uploads?.includes(getUploadNumber(member)) ? requiredSettings : undefined}
        />
      )}
    </>
  );
}

export function ConditionEditor(props: Props) {
  const { condition, recordings = [] } = props;
  // A recording that is used only in part can be added again, for another part.
  const used = comparison.value.conditions.flatMap(({ members }) => members).filter((member) => !formatRange(member));
  const addMembers = (added: ConditionMember[]) =>
    updateCondition(condition.id, ({ members }) => ({ members: [...members, ...added] }));
  const addFiles = async (files: File[]) =>
    addMembers(
      await Promise.all(files.map(async (file) => ({ key: await storeFile(file), name: file.name, settings: {} }))),
    );
  return (
    <fieldset class="analysis-condition" aria-label={condition.label}>
      <ConditionNameField condition={condition} />
      {condition.members.map((member, index) => (
        <MemberRow key={isFile(member) ? member.key : `${member.id} ${index}`} member={member} {...props} />
      ))}
      <div class="analysis-member">
        <RecordingPicker
          label={getText("analysis.add-recording")}
          recordings={recordings.filter(
            (recording) => !used.some((member) => !isFile(member) && isSameRecording(member, recording)),
          )}
          onChange={({ id, started_utc, name }) => addMembers([{ id, started_utc, name }])}
        />
        <FilePicker multiple onChange={addFiles}>
          {getText("analysis.files")}
        </FilePicker>
      </div>
    </fieldset>
  );
}
