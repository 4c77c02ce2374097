import { useState } from "preact/hooks";

interface Props {
  label: string;
  action: string;
  initialText?: string;
  maxLength?: number;
  primary?: boolean;
  busy: boolean;
  onSubmit(text: string): void;
}

/** One line of text, and the button that sends it. */
export function LineForm({ label, action, initialText = "", maxLength = 120, primary, busy, onSubmit }: Props) {
  const [text, setText] = useState(initialText);
  function handleSubmit(event: Event): void {
    event.preventDefault();
    onSubmit(text);
  }
  return (
    <form class="class-line" onSubmit={handleSubmit}>
      <label>
        {label}
        <input
          required
          autocomplete="off"
          maxLength={maxLength}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <button type="submit" class={`button ${primary ? "primary" : "plain"}`} disabled={busy}>
        {action}
      </button>
    </form>
  );
}
