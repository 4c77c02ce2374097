import { useRef } from "preact/hooks";
import { getText } from "../../language";
import type { Recording } from "../../rig";
import { getParam } from "../../ui";

/**
 * The recording in the route, or else the newest at mount. If it is deleted, `missingMessage` is set and no other
 * recording is selected.
 */
export function useSelectedRecording(recordings: Recording[] | undefined) {
  const last = useRef<Recording | undefined>(undefined);
  const id = getParam("id") ?? last.current?.id ?? recordings?.[0]?.id;
  const selected = recordings?.find((item) => item.id === id);
  last.current = selected ?? last.current;
  const missing =
    last.current && last.current.id === id
      ? getText("recordings.deleted-elsewhere", { name: last.current.name })
      : getText("recordings.missing");
  return {
    selected,
    missingMessage: recordings && id !== undefined && !selected ? missing : undefined,
    clearSelection: () => (last.current = undefined),
  };
}
