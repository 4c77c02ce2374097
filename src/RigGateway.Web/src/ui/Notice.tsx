import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { getText } from "../language";
import { Button } from "./Button";
import { Icon } from "./Icon";
import { latestFailure, type Task } from "./tasks";

const icons = { info: "info", success: "check", warning: "warning", error: "alarm", alarm: "alarm" } as const;

interface Props {
  level?: keyof typeof icons;
  title?: string;
  action?: ComponentChildren;
  /** Adds a retry button. */
  onRetry?(): void;
  children?: ComponentChildren;
}

// An error that renders within this time of a task's failure belongs to that task.
const failureRenderMs = 300;

/** Scrolls `notice` into view if it reports a task that has just failed and is covered or off screen. */
function revealFailure(notice: HTMLElement): void {
  if (performance.now() - latestFailure.atMs > failureRenderMs) return;
  latestFailure.atMs = -Infinity;
  const { left, right, top, bottom } = notice.getBoundingClientRect();
  const isVisible = [top + 1, bottom - 1].every((y) =>
    notice.contains(document.elementFromPoint((left + right) / 2, y)),
  );
  if (!isVisible) notice.scrollIntoView({ block: "center" });
}

/** Renders nothing without `title` or `children`, so `<Notice level="error">{task.error}</Notice>` is enough. */
export function Notice({ level = "info", title, action, onRetry, children }: Props) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (level === "error" && element.current) revealFailure(element.current);
  }, [level, title, !children, typeof children === "string" && children]);
  if (!title && !children) return null;
  return (
    <div ref={element} class={`notice ${level}`} role={level === "error" || level === "alarm" ? "alert" : "status"}>
      <Icon name={icons[level]} />
      <div class="notice-text">
        {title && <strong>{title} </strong>}
        {children}
      </div>
      {action}
      {onRetry && (
        <Button small onClick={onRetry}>
          {getText("common.try-again")}
        </Button>
      )}
    </div>
  );
}

/** A task's progress with a Cancel button while it runs, and its error if it fails. */
export function Progress({ task, label }: { task: Task<unknown> & { cancel(): void }; label: string }) {
  if (!task.busy) return <Notice level="error">{task.error}</Notice>;
  return (
    <div class="progress">
      <span role="status">
        {task.queuePosition ? getText("common.queue-position", { position: task.queuePosition }) : label}…
      </span>
      {typeof task.progress === "number" ? (
        <progress key="known" aria-label={label} value={task.progress} />
      ) : (
        <progress key="unknown" aria-label={label} />
      )}
      <Button small skipValidation onClick={task.cancel}>
        {getText("common.cancel")}
      </Button>
    </div>
  );
}
