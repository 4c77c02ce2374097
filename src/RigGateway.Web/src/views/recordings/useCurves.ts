import type { Envelope, Envelopes, Recording } from "../../rig";
import { type Range, useLoad } from "../../ui";
import { type Channel, fetchEnvelopes } from "./api";
import { shiftRange, spliceEnvelopes, toPolyline } from "./zoom";

const sliceCount = 900;

export interface Curve {
  recording: Recording;
  /** The whole recording's pressure at low resolution. */
  overview: Envelope;
  /** The seconds added to its times, to bring its first beat under that of the first recording. */
  shift: number;
  getLine(channel: Channel): ReturnType<typeof toPolyline>;
  additional: (Omit<Envelopes["channels"][number], "trace"> & ReturnType<typeof toPolyline>)[];
}

/**
 * Loads each recording once at low resolution, and reloads the detail for `range`, extended by half its span on both
 * sides, whenever it changes.
 */
export function useCurves(recordings: Recording[], range: Range, align: boolean): { curves: Curve[]; error?: string } {
  const contentKey = recordings.map(({ id, seconds }) => `${id} ${seconds}`).join();
  const overviews = useLoad(
    (signal) => Promise.all(recordings.map(({ id }) => fetchEnvelopes(id, { slices: sliceCount }, signal))),
    [contentKey],
  );
  const getOverview = (id: string | undefined) => overviews.result?.find((item) => item.id === id);
  const getFirstBeatTime = (recording: Recording | undefined) => getOverview(recording?.id)?.first_beat_t ?? Number.NaN;
  const getShift = (recording: Recording) =>
    (align && getFirstBeatTime(recordings[0]) - getFirstBeatTime(recording)) || 0;

  const span = range[1] - range[0];
  const detail = useLoad(
    (signal) =>
      Promise.all(
        recordings
          .filter(({ seconds }) => span < 0.9 * (seconds ?? 0))
          .map((recording) => {
            const [from, to] = shiftRange([range[0] - span / 2, range[1] + span / 2], -getShift(recording));
            return fetchEnvelopes(recording.id, { from, to, slices: 2 * sliceCount }, signal);
          }),
      ),
    [contentKey, ...range, recordings.map(getShift).join()],
  );

  const curves = recordings.flatMap((recording): Curve[] => {
    const [coarse, shift] = [getOverview(recording.id), getShift(recording)];
    const fine = detail.result?.find(({ id }) => id === recording.id);
    if (!coarse) return [];
    const getLine = (channel: Channel) =>
      toPolyline(spliceEnvelopes(coarse[channel], fine?.[channel]), shiftRange(range, -shift));
    const additional = coarse.channels.map(({ trace, ...channel }, i) => ({
      ...channel,
      ...toPolyline(spliceEnvelopes(trace, fine?.channels[i]?.trace), shiftRange(range, -shift)),
    }));
    return [{ recording, shift, overview: coarse.pressure, getLine: getLine, additional }];
  });
  return { curves, error: overviews.error ?? detail.error };
}
