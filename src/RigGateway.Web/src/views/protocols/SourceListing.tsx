import { useEffect, useRef } from "preact/hooks";
import { getText } from "../../language";

interface Props {
  text: string;
  /** The line to mark, counted from 1. */
  line?: number | null;
  /** Whether `line` is marked as an error. */
  isInvalid?: boolean;
  /** Makes the text editable. */
  onInput?(text: string): void;
}

/** A protocol's text with numbered lines. It scrolls the marked line into sight, unless someone is typing. */
export function SourceListing({ text, line, isInvalid, onInput }: Props) {
  const [scroller, marker] = [useRef<HTMLElement>(null), useRef<HTMLDivElement>(null)];
  const lines = text.split(/\r\n|\r|\n/);
  useEffect(() => {
    if (!scroller.current || !marker.current || scroller.current.contains(document.activeElement)) return;
    scroller.current.scrollTop = marker.current.offsetTop - scroller.current.clientHeight / 2;
  }, [line]);

  return (
    <section
      ref={scroller}
      class="protocols-listing"
      aria-label={getText("protocols.file")}
      tabIndex={onInput ? undefined : 0}
    >
      <div>
        {line && (
          <div
            ref={marker}
            class={`protocols-marker ${isInvalid ? "invalid" : ""}`}
            data-line={line}
            style={{ "--above": line - 1 }}
          />
        )}
        <pre class="protocols-gutter" aria-hidden="true">
          {lines.map((_, i) => i + 1).join("\n")}
        </pre>
        {onInput ? (
          <textarea
            aria-label={getText("shared.steps")}
            aria-invalid={isInvalid}
            rows={Math.max(10, lines.length + 1)}
            style={{ minWidth: `${lines.reduce((max, { length }) => Math.max(max, length), 0) + 4}ch` }}
            wrap="off"
            spellcheck={false}
            autocapitalize="off"
            value={text}
            onInput={(event) => onInput(event.currentTarget.value)}
          />
        ) : (
          <pre>{lines.join("\n")}</pre>
        )}
      </div>
    </section>
  );
}
