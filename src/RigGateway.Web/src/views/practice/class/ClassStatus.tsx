import { getText } from "../../../language";
import { online, type Score } from "../../../rig";
import { Button, getHref, getParam, Notice } from "../../../ui";
import { getStepHref, usePractice } from "../context";
import { CopyWorkPrompt } from "./CopyWorkPrompt";
import { leaveClass, membership, syncError } from "./membership";
import { countChanges, emptyWork, getNames, getNextBatch } from "./syncState";

export const describeScore = ({ points, out_of, to_mark }: Score) =>
  getText("class.score", { points, out_of }) + (to_mark > 0 ? ` ${getText("class.unmarked-count", { to_mark })}` : "");

/** The class's identity and warnings, on every page of the practice. */
export function ClassStatus() {
  const { exercise, steps } = usePractice();
  const { seat, unsent, conflicts = emptyWork, unknownNames = [] } = membership.value ?? {};
  const isFirstPage = !getParam("step");
  const conflictIndex = steps.findIndex(({ blocks }) =>
    blocks.some((block) => "id" in block && getNames(conflicts).includes(block.id)),
  );
  return (
    <div class="stack class-status">
      {seat && !isFirstPage && (
        <p class="class-identity">
          <strong>{getText("class.identity", { name: seat.class.name, student: seat.name })}</strong>
          <Button small skipValidation onClick={leaveClass}>
            {getText("class.not-you")}
          </Button>
        </p>
      )}
      {seat?.saved && isFirstPage && <CopyWorkPrompt />}
      {seat?.open_class && (
        <Notice level="warning">
          {getText("class.other-class-open", { name: seat.open_class.name })}{" "}
          {!isFirstPage && <a href={getHref("practice")}>{getText("class.join-link")}</a>}
        </Notice>
      )}
      {seat?.saved && conflictIndex >= 0 && getParam("step") !== `${conflictIndex + 1}` && (
        <Notice level="warning">
          <a href={getStepHref(steps, conflictIndex)}>{getText("class.conflict")}</a>
        </Notice>
      )}
      {unknownNames.length > 0 && (
        <Notice level="warning">
          {getText("class.unknown-questions", {
            names: unknownNames.join(", "),
          })}
        </Notice>
      )}
      {!seat && exercise.withheld && (
        <Notice level="warning">
          {getText("class.join-required")} <a href={getHref("practice")}>{getText("class.join-link")}</a>
        </Notice>
      )}
      {seat && !seat.saved && (
        <Notice title={getText("class.work-final")}>
          {seat.score && describeScore(seat.score)}{" "}
          {unsent && countChanges(unsent) > 0 && getText("class.changes-late")}
        </Notice>
      )}
      <Notice level="error">{seat && syncError.value}</Notice>
    </div>
  );
}

/** Reports the work as saved only after the gateway has confirmed it. */
export function SaveStatus() {
  const member = membership.value;
  const { steps } = usePractice();
  if (!member?.seat.saved) return null;
  const hasConflict = steps.some(({ blocks }) =>
    blocks.some((block) => "id" in block && getNames(member.conflicts).includes(block.id)),
  );
  const savedText = hasConflict
    ? getText("class.conflict")
    : member.unknownNames.length > 0
      ? getText("class.current-answers-saved")
      : getText("class.saved");
  const pendingText = online.value && !syncError.value ? getText("class.saving") : getText("class.not-saved");
  return (
    <p class="hint class-saving" role="status">
      {countChanges(getNextBatch(member)) === 0 ? savedText : pendingText}
    </p>
  );
}
