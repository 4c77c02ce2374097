import { getText } from "../../language";
import { unlocked } from "../../rig";
import { instructorKey, keyRejected, lockPage, submitKey } from "../../rig/access";
import { Button, Card, getHref, Icon, Notice, SecretForm } from "../../ui";

export function AccessCard() {
  if (unlocked.value) {
    return (
      <Card title={getText("control.instructor")}>
        <p class="muted">{getText("control.lock-hint")}</p>
        <div class="row">
          <Button icon="lock" onClick={lockPage}>
            {getText("control.lock")}
          </Button>
          <a class="button" href={getHref("share")}>
            <Icon name="share" /> {getText("control.unlock-phone")}
          </a>
        </div>
      </Card>
    );
  }
  return (
    <Card title={getText("control.you-are-watching")}>
      <p class="muted">{getText("control.unlock-hint")}</p>
      <SecretForm label={getText("common.instructor-key")} action={getText("common.unlock")} onSubmit={submitKey} />
      <Notice>{instructorKey.value !== null && getText("control.checking-key")}</Notice>
      <Notice level="error">{keyRejected.value && getText("control.wrong-key")}</Notice>
    </Card>
  );
}
