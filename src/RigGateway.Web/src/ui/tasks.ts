import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Problem } from "../api";
import { online } from "../rig/connection";
import { HttpError, type ProgressCallback } from "../rig/http";
import { capitalizeSentence } from "./format";

export interface Task<T> {
  /** The last successful result. It remains while the next is pending. */
  result?: T;
  error?: string;
  /** The gateway's problem details for `error`. */
  problem?: Partial<Problem>;
  busy: boolean;
  /** 0 to 1; null while the job is queued; undefined if the operation reports no progress. */
  progress?: number | null;
  /** One-based. */
  queuePosition?: number | null;
}

type AsyncOperation<T> = (signal: AbortSignal, onProgress: ProgressCallback) => Promise<T>;

const describeError = (error: unknown) => ({
  error: error instanceof Error ? error.message : String(error),
  problem: error instanceof HttpError ? error.problem : undefined,
});

/** The time of the last task failure, until a `Notice` has scrolled it into view. */
export const latestFailure = { atMs: -Infinity };

/**
 * A user-initiated operation: a command, download or job. `run` never throws, and returns undefined on failure.
 * Another `run`, `cancel` or unmounting aborts it. `error` is cleared when one of `dependencies` changes.
 */
export function useTask<T = unknown>(dependencies: unknown[] = []) {
  const [state, setState] = useState<Task<T>>({ busy: false });
  const controller = useRef<AbortController | null>(null);
  useEffect(() => () => controller.current?.abort(), []);
  useLayoutEffect(
    () => setState((previous) => (previous.error ? { busy: previous.busy, result: previous.result } : previous)),
    dependencies,
  );

  async function run(operation: AsyncOperation<T>): Promise<T | undefined> {
    controller.current?.abort();
    controller.current = new AbortController();
    const { signal } = controller.current;
    const updateState = (next: Task<T>) => signal.aborted || setState(({ result }) => ({ result, ...next }));
    updateState({ busy: true });
    try {
      const result = await operation(signal, ({ progress, place }) =>
        updateState({ busy: true, progress, queuePosition: place }),
      );
      updateState({ busy: false, result });
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (!signal.aborted) latestFailure.atMs = performance.now();
      updateState({ busy: false, ...describeError(error) });
      return undefined;
    }
  }

  function cancel(): void {
    controller.current?.abort();
    setState(({ result }) => ({ busy: false, result }));
  }

  return { ...state, error: state.error && capitalizeSentence(state.error), run, cancel };
}

/**
 * Calls `load` whenever `inputs` change, with one request in flight and only the latest inputs queued. A failed load
 * is retried on reconnection, and one with status 429 after a random delay.
 */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Task<T> & { reload(): void } {
  const [state, setState] = useState<Task<T>>({ busy: true });
  const [queue] = useState(() => ({ next: null as typeof load | null, running: false, life: new AbortController() }));

  async function reload(): Promise<void> {
    queue.next = load;
    if (queue.running) return;
    queue.running = true;
    setState((previous) => ({ ...previous, busy: true }));
    while (queue.next && !queue.life.signal.aborted) {
      const next: typeof load = queue.next;
      queue.next = null;
      try {
        const result = await next(queue.life.signal);
        setState({ result, busy: queue.next !== null });
      } catch (error) {
        const isRateLimited = error instanceof HttpError && error.status === 429;
        if (isRateLimited) queue.next ??= next;
        setState(({ result }) => ({ result, ...describeError(error), busy: queue.next !== null }));
        if (isRateLimited) await new Promise((resolve) => setTimeout(resolve, 500 + 1000 * Math.random()));
      }
    }
    queue.running = false;
  }

  useEffect(() => void reload(), inputs);
  useEffect(() => void (online.value && state.error && reload()), [online.value]);
  useEffect(() => () => queue.life.abort(), [queue]);
  return { ...state, error: state.error && capitalizeSentence(state.error), reload };
}
