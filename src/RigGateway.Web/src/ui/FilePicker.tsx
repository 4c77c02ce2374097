import type { ComponentProps } from "preact";
import { useRef } from "preact/hooks";
import { Button } from "./Button";

interface Props extends Pick<ComponentProps<typeof Button>, "small" | "children"> {
  accept?: string;
  multiple?: boolean;
  onChange(files: [File, ...File[]]): void;
}

export function FilePicker({ accept, multiple, onChange, ...button }: Props) {
  const input = useRef<HTMLInputElement>(null);
  function handleSelection(element: HTMLInputElement): void {
    const [first, ...others] = element.files ?? [];
    if (first) onChange([first, ...others]);
    // Resetting `value` lets the same file be selected again.
    element.value = "";
  }

  return (
    <>
      <Button {...button} skipValidation icon="upload" onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        {...{ accept, multiple }}
        onChange={(event) => handleSelection(event.currentTarget)}
      />
    </>
  );
}
