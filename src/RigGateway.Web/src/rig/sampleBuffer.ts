import type { Samples } from "../api";

/** The first index of `sorted` whose element is at least `value`. */
export function findLowerBound(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? value) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Interpolates linearly at `time`. Returns NaN in a gap or outside the samples. */
export function interpolateAt({ t, v }: { t: ArrayLike<number>; v: ArrayLike<number | null> }, time: number): number {
  const after = findLowerBound(t, time);
  const [t0, t1, v0, v1] = [t[after - 1] ?? NaN, t[after] ?? NaN, v[after - 1] ?? NaN, v[after] ?? NaN];
  return t1 === time ? v1 : v0 + ((v1 - v0) * (time - t0)) / (t1 - t0);
}

/** Copies the samples with `from` <= t < `to`. */
export function sliceSamples({ t, v }: Samples, from: number, to: number): Samples {
  const [first, end] = [findLowerBound(t, from), findLowerBound(t, to)];
  return { t: t.slice(first, end), v: v.slice(first, end) };
}

/** The last minute of one channel. A gap holds one NaN, so that no line is drawn across it. */
export class SampleBuffer implements Samples {
  static readonly capacitySeconds = 60;
  t: number[] = [];
  v: number[] = [];
  private step = Infinity;

  get end(): number {
    return this.t.at(-1) ?? -Infinity;
  }

  /** Ignores samples at or before `end`. */
  appendSamples({ t, v }: Samples): void {
    t.forEach((time, i) => {
      const step = time - this.end;
      if (step <= 0) return;
      if (step > 1.5 * this.step) this.pushSample(this.end + this.step, NaN);
      this.step = step;
      this.pushSample(time, v[i] ?? NaN);
    });
    const expiredCount = findLowerBound(this.t, this.end - SampleBuffer.capacitySeconds);
    this.t.splice(0, expiredCount);
    this.v.splice(0, expiredCount);
  }

  /** Replaces the contents with `history`, followed by any newer buffered samples. */
  prependHistory(history: Samples): void {
    const current = { t: this.t, v: this.v };
    this.clearSamples();
    this.appendSamples(history);
    this.appendSamples(current);
  }

  clearSamples(): void {
    [this.t, this.v, this.step] = [[], [], Infinity];
  }

  private pushSample(time: number, value: number): void {
    this.t.push(time);
    this.v.push(value);
  }
}
