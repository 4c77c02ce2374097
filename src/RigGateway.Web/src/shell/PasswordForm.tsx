import { getText } from "../language";
import { keyRejected, submitKey, viewerPassword } from "../rig/access";
import { Card, Notice, SecretForm } from "../ui";

export function PasswordForm() {
  return (
    <div class="stack narrow">
      <Card title={getText("shell.password-title")}>
        <p class="muted">{getText("shell.password-hint")}</p>
        <SecretForm
          label={getText("shell.viewer-password")}
          action={getText("shell.watch")}
          onSubmit={(input) => {
            viewerPassword.value = input;
          }}
        />
        <Notice level="error">{viewerPassword.value !== null && getText("shell.wrong-password")}</Notice>
      </Card>
      <Card title={getText("shell.unlock-title")}>
        <SecretForm label={getText("common.instructor-key")} action={getText("common.unlock")} onSubmit={submitKey} />
        <Notice level="error">{keyRejected.value && getText("shell.wrong-key")}</Notice>
      </Card>
    </div>
  );
}
