import type { TargetedMouseEvent } from "preact";
import { useContext } from "preact/hooks";
import { FieldGroupContext } from "./Form";

export interface ClickOptions {
  /** For an action that reads no field, such as Cancel or Reset: discards invalid input instead of being blocked. */
  skipValidation?: boolean;
  /** Disables double-tap suppression, as for + and −. */
  repeatable?: boolean;
}

type ClickEvent = TargetedMouseEvent<HTMLElement>;

const doubleTapMs = 400;
const doubleTapPx = 30;
let isTouchInput = false;
let lastTap = { timeMs: -Infinity, x: 0, y: 0 };

// Safari gives every click the pointer type "mouse", and does not count taps.
addEventListener("pointerdown", ({ pointerType }) => (isTouchInput = pointerType === "touch"), { capture: true });

/** Compares positions instead of targets, because the first tap may have moved another button under the finger. */
function isSecondTap({ detail, timeStamp: position, clientX: x, clientY: y }: ClickEvent): boolean {
  if (detail === 0) return false;
  const previous = lastTap;
  lastTap = { timeMs: position, x, y };
  const isNear = Math.hypot(x - previous.x, y - previous.y) < doubleTapPx;
  return detail > 1 || (isTouchInput && isNear && position - previous.timeMs < doubleTapMs);
}

/** Returns a click handler that ignores the second of a double tap, and any click while a form field is invalid. */
export function useGuardedClick<E extends ClickEvent>(
  onClick?: (event: E) => void,
  { skipValidation, repeatable }: ClickOptions = {},
) {
  const fields = useContext(FieldGroupContext);
  return (event: E) => {
    if (isSecondTap(event) && !repeatable) return event.preventDefault();
    if (skipValidation) fields?.discardInput();
    const outcome = skipValidation ? undefined : fields?.commitInput();
    if (outcome !== "invalid" && outcome !== "changed") return onClick?.(event);
    event.preventDefault();
    // On iOS a tap does not blur the field, so the committed value reaches the handler only after the next render.
    const button = event.currentTarget;
    if (outcome === "changed") setTimeout(() => button.click());
  };
}
