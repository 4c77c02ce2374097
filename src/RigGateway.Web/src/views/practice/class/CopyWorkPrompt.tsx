import { getText } from "../../../language";
import { Button, Notice } from "../../../ui";
import { usePractice } from "../context";
import { getCopyableWork, localWork } from "../localWork";
import { changeClassWork } from "./membership";
import { countChanges } from "./syncState";

/** On a shared computer the work may be another group's, so it is copied only on request, and never removed. */
export function CopyWorkPrompt() {
  const copyable = getCopyableWork(usePractice().exercise);
  const [count, student] = [countChanges(copyable), localWork.value.student];
  if (count === 0) return null;
  return (
    <Notice>
      <p>
        {getText("class.local-work", { count })} {student && getText("class.local-work-name", { student })}
      </p>
      <Button onClick={() => changeClassWork(copyable)}>{getText("class.copy-work")}</Button>
    </Notice>
  );
}
