import { getTopic, online, type Recording } from "../../rig";
import { fetchJson, useLoad } from "../../ui";

/** An id can be reused after a deletion, so `started_utc` is compared too. */
export const isSameRecording = (first: Pick<Recording, "id" | "started_utc">, second: Recording) =>
  first.id === second.id && first.started_utc === second.started_utc;

/** The readable recordings. `recordings` is undefined until they have loaded. */
export function useRecordings() {
  const { result, error, busy } = useLoad(
    (signal) => fetchJson<Recording[]>("/api/recordings", { signal }),
    [getTopic("stored").value?.recordings, online.value],
  );
  return { recordings: result?.filter((recording) => recording.seconds !== null), error, busy };
}
