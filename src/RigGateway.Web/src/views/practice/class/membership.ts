import { computed, effect, signal } from "@preact/signals";
import { getText } from "../../../language";
import { getTopic, online, type Seat, type Work } from "../../../rig";
import { capitalizeSentence, createStoredSignal, fetchJson, HttpError } from "../../../ui";
import {
  applyChange,
  applyResponse,
  countChanges,
  createMembership,
  getNextBatch,
  type Membership,
  type MembershipVersion1,
  mergeWork,
  migrateMembership,
} from "./syncState";

const [debounceMs, pollMs, requestTimeoutMs] = [400, 5000, 20_000];

export const membership = createStoredSignal<Membership | null>("class.2", null);

/** Previous memberships on this device, with their codes and unsent changes. */
export const earlierMemberships = createStoredSignal<Membership[]>("earlier-classes.1", []);

const version1 = createStoredSignal<MembershipVersion1 | null>("class.1", null);

export const syncError = signal<string | null>(null);

/** The number question that has the focus. It is saved at each keystroke, and counts as one attempt. */
export const editingQuestionId = signal<string | null>(null);

export const currentStep = signal<number | undefined>(undefined);

/** Includes `unsent` only while the class accepts changes. */
export const classWork = computed(() => {
  const member = membership.value;
  return member ? (member.seat.saved ? mergeWork(member.seat.work, member.unsent) : member.seat.work) : undefined;
});

export function changeClassWork(changes: Partial<Work>): void {
  const current = membership.peek();
  if (current?.seat.saved) membership.value = applyChange(current, changes, Date.now());
}

export function switchMembership(next: Membership): void {
  const all = [membership.peek() ?? [], earlierMemberships.peek()].flat();
  syncError.value = null;
  earlierMemberships.value = all.filter(({ seat }) => seat.code !== next.seat.code);
  membership.value = next;
}

export function enterClass(seat: Seat): void {
  const all = [membership.peek() ?? [], earlierMemberships.peek()].flat();
  switchMembership(all.find((member) => member.seat.code === seat.code) ?? createMembership(seat));
}

/** Removes every code from this device, so that the next user cannot open the work. */
export function leaveClass(): void {
  const all = [membership.peek() ?? [], earlierMemberships.peek()].flat();
  const warning = all.some(({ unsent, conflicts }) => countChanges(unsent) + countChanges(conflicts) > 0)
    ? getText("class.leave-unsent-confirm")
    : getText("class.leave-confirm", {
        code: all.map(({ seat }) => seat.code).join(", "),
      });
  if (!confirm(warning)) return;
  membership.value = null;
  earlierMemberships.value = [];
}

let isInFlight = false;
let scheduled: { timer: ReturnType<typeof setTimeout>; dueMs: number } | undefined;

/** It never postpones a sync, so that continuous typing is saved as it goes. */
function scheduleSync(ms: number): void {
  const dueMs = performance.now() + ms;
  if (scheduled && scheduled.dueMs <= dueMs) return;
  clearTimeout(scheduled?.timer);
  scheduled = { timer: setTimeout(syncWork, ms), dueMs };
}

/** Sends the next batch of changes, and merges those of other devices. */
async function syncWork(): Promise<void> {
  clearTimeout(scheduled?.timer);
  scheduled = undefined;
  const sender = membership.peek();
  if (!sender || isInFlight) return;
  isInFlight = true;
  const { code, revision } = sender.seat;
  const changes = getNextBatch(sender);
  const body = {
    code,
    revision,
    step: currentStep.peek(),
    changes,
    base_revisions: sender.baseRevisions,
    device: sender.device,
    sequence: sender.sequence,
    draft: editingQuestionId.peek(),
    opinion_token: changes.opinion && sender.opinionToken,
  };
  let delayMs = pollMs;
  try {
    const seat = await fetchJson<Seat>("/api/class/work", { body, signal: AbortSignal.timeout(requestTimeoutMs) });
    const current = membership.peek();
    if (current?.device !== sender.device) return;
    const next = applyResponse(current, sender, seat);
    if (JSON.stringify(next) !== JSON.stringify(current)) membership.value = next;
    syncError.value = null;
    if (countChanges(getNextBatch(next)) > 0 || editingQuestionId.peek() !== body.draft) delayMs = debounceMs;
  } catch (error) {
    const current = membership.peek();
    if (current?.device !== sender.device) return;
    if (error instanceof HttpError && error.problem?.code === "unknown-question") {
      const { names } = error.problem.values as { names: string[] };
      membership.value = { ...current, unknownNames: [...current.unknownNames, ...names] };
      delayMs = debounceMs;
    } else {
      const isRejected = error instanceof HttpError && error.status !== 0 && error.status !== 429;
      syncError.value = isRejected ? capitalizeSentence(error.message) : null;
    }
  } finally {
    isInFlight = false;
    scheduleSync(delayMs);
  }
}

const legacyMembership = version1.peek();
if (legacyMembership) {
  // Removing the old copy first leaves space in the storage for the new one.
  const migrated = migrateMembership(legacyMembership);
  version1.value = null;
  switchMembership(migrated);
}

const syncTrigger = computed(() => {
  const { seat, unsent } = membership.value ?? {};
  const practice = getTopic("stored").value?.practice;
  return JSON.stringify([seat?.code, unsent, editingQuestionId.value, currentStep.value, online.value, practice]);
});

effect(() => void (syncTrigger.value && scheduleSync(debounceMs)));

// A finished number is an attempt, so it is sent before it can be overwritten.
effect(() => void (editingQuestionId.value === null && scheduleSync(0)));

// A phone suspends the timers of a hidden page.
document.addEventListener("visibilitychange", syncWork);
