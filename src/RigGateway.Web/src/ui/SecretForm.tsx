import { useState } from "preact/hooks";
import { Button } from "./Button";

interface Props {
  label: string;
  action: string;
  onSubmit(secret: string): void;
}

/** The field has no name, so not even a failing script could put the secret into a URL. */
export function SecretForm({ label, action, onSubmit }: Props) {
  const [secret, setSecret] = useState("");
  return (
    <form
      class="secret"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(secret);
      }}
    >
      <label>
        <span class="hint">{label}</span>
        <input
          type="password"
          required
          maxLength={256}
          autocomplete="current-password"
          value={secret}
          onInput={(event) => setSecret(event.currentTarget.value)}
        />
      </label>
      <Button type="submit" kind="primary" icon="unlock">
        {action}
      </Button>
    </form>
  );
}
