import { useState } from "preact/hooks";
import { getText } from "../language";
import { Button } from "./Button";

/** Asks for confirmation if `hasChanges`. */
export function DiscardButton({ hasChanges, onDiscard }: { hasChanges: boolean; onDiscard(): void }) {
  const [isAsking, setConfirming] = useState(false);
  if (!isAsking || !hasChanges) {
    return (
      <Button skipValidation onClick={() => (hasChanges ? setConfirming(true) : onDiscard())}>
        {getText("common.discard")}
      </Button>
    );
  }
  // Keep comes first, so that a double tap on Discard does not confirm it.
  return (
    <span class="row" role="alert">
      <Button skipValidation onClick={() => setConfirming(false)}>
        {getText("common.keep-editing")}
      </Button>
      <Button skipValidation kind="danger" onClick={onDiscard}>
        {getText("common.discard-changes")}
      </Button>
    </span>
  );
}
