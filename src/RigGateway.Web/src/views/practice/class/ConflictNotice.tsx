import { formatDecimal, getText } from "../../../language";
import type { KeptAnswer } from "../../../rig";
import { Button, formatDateTime, Notice } from "../../../ui";
import { membership } from "./membership";
import { getNames, resolveConflict } from "./syncState";

function formatAnswer(answer: KeptAnswer | null | undefined): string {
  const value = answer?.value ?? "–";
  if (typeof value !== "object") return typeof value === "number" ? formatDecimal(value) : value;
  const rows = Object.entries(value).filter(([, selected]) => selected);
  return rows.map(([row, selected]) => (selected === true ? row : `${row}: ${selected}`)).join("; ");
}

/** Lets the student choose between the saved answer or capture and the one that this device could not save. */
export function ConflictNotice({ name }: { name: string }) {
  const member = membership.value;
  if (!member || !getNames(member.conflicts).includes(name)) return null;
  const capture = member.conflicts.captures[name];
  const chooseVersion = (useOwn: boolean) => {
    const current = membership.peek();
    membership.value = current && resolveConflict(current, name, useOwn, Date.now());
  };
  return (
    <Notice level="warning" title={getText("class.conflict-title")}>
      <blockquote class="class-conflict">
        {capture ? formatDateTime(capture.taken_utc) : formatAnswer(member.conflicts.answers[name])}
      </blockquote>
      <div class="row">
        <Button skipValidation onClick={() => chooseVersion(false)}>
          {getText("class.keep-saved-one")}
        </Button>
        <Button skipValidation onClick={() => chooseVersion(true)}>
          {getText("class.use-this-device")}
        </Button>
      </div>
    </Notice>
  );
}
