import type { Opinion, Seat, Work } from "../../../rig";

/** A student's membership of a class, as this browser stores it. A change to its shape needs a new version. */
export interface Membership {
  /** As the gateway last confirmed it. */
  seat: Seat & { work: Work };
  /** The changes that the gateway has not confirmed. */
  unsent: Work;
  /** By name, the revision that was displayed when the unsent change began. */
  baseRevisions: Record<string, number>;
  /** Local changes that were rejected because another device saved first. */
  conflicts: Work;
  /** Unsent names that the class's current text lacks. They are sent again when the text changes. */
  unknownNames: string[];
  device: string;
  /** Increases with each change, so that the gateway can discard an out-of-order request. */
  sequence: number;
  /** The gateway never returns an opinion, so this is the only copy that is linked to the student. */
  opinion: Opinion | null;
  /** Lets this device revise its opinion. Null if the opinion was sent without one, and so is final. */
  opinionToken: string | null;
}

/** The shape of the localStorage entry `class.1`. */
export interface MembershipVersion1 {
  seat: Omit<Seat, "text_id" | "conflicts" | "open_class"> & { work: Work };
  unsent: Work;
}

export const emptyWork: Work = { answers: {}, captures: {}, opinion: null };

/** Keeps a request of the longest answers within the route's limit of 1 MiB. */
const maxAnswersPerRequest = 40;

const createToken = () => [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("-");

export const getNames = ({ answers, captures }: Work) => [...Object.keys(answers), ...Object.keys(captures)];

export const countChanges = (work: Work) => getNames(work).length + (work.opinion ? 1 : 0);

export const mergeWork = (work: Work, changes: Partial<Work>): Work => ({
  answers: { ...work.answers, ...changes.answers },
  captures: { ...work.captures, ...changes.captures },
  opinion: changes.opinion ?? work.opinion,
});

const filterRecord = <T>(record: Record<string, T>, predicate: (name: string, index: number) => boolean) =>
  Object.fromEntries(Object.entries(record).filter(([name], index) => predicate(name, index)));

/** The answers and captures whose names satisfy `predicate`, without the opinion. */
export const filterWork = ({ answers, captures }: Work, predicate: (name: string) => boolean): Work => ({
  answers: filterRecord(answers, predicate),
  captures: filterRecord(captures, predicate),
  opinion: null,
});

export const createMembership = (seat: Seat): Membership => ({
  seat: { ...seat, work: seat.work ?? emptyWork },
  unsent: emptyWork,
  baseRevisions: {},
  conflicts: emptyWork,
  unknownNames: [],
  device: createToken(),
  sequence: 1,
  opinion: null,
  opinionToken: createToken(),
});

export function migrateMembership({ seat, unsent }: MembershipVersion1): Membership {
  const work = { ...seat.work, opinion: null };
  const created = createMembership({ ...seat, work, text_id: "", conflicts: [], open_class: null });
  const isOpinionFinal = Boolean(seat.work.opinion) && !unsent.opinion;
  const base = { ...created, opinion: seat.work.opinion, opinionToken: isOpinionFinal ? null : created.opinionToken };
  return applyChange(base, unsent, 0);
}

/** @param nowMs The clock, which keeps the sequences of two tabs in order. */
export function applyChange(member: Membership, changes: Partial<Work>, nowMs: number): Membership {
  const bases = getNames({ ...emptyWork, ...changes }).map((name) => [name, member.seat.revision]);
  return {
    ...member,
    unsent: mergeWork(member.unsent, changes),
    baseRevisions: { ...Object.fromEntries(bases), ...member.baseRevisions },
    sequence: Math.max(member.sequence + 1, nowMs),
    opinion: changes.opinion ?? member.opinion,
  };
}

/** Answers go first. An opinion or a capture may be rejected, so each is sent alone. */
export function getNextBatch({ seat, unsent, unknownNames }: Membership): Work {
  if (!seat.saved) return emptyWork;
  const { answers, captures } = filterWork(unsent, (name) => !unknownNames.includes(name));
  const batches: Work[] = [
    { ...emptyWork, answers: filterRecord(answers, (_, index) => index < maxAnswersPerRequest) },
    { ...emptyWork, opinion: unsent.opinion },
    { ...emptyWork, captures: filterRecord(captures, (_, index) => index === 0) },
  ];
  return batches.find((batch) => countChanges(batch) > 0) ?? emptyWork;
}

/**
 * @param current The membership now, which may have changes made while the request was in flight.
 * @param sender The membership from which the request was made.
 */
export function applyResponse(current: Membership, sender: Membership, seat: Seat): Membership {
  const sent = seat.saved ? getNextBatch(sender) : emptyWork;
  const isDifferent = (first: unknown, second: unknown) => JSON.stringify(first) !== JSON.stringify(second);
  const isPending = (name: string) =>
    !seat.conflicts.includes(name) &&
    (isDifferent(current.unsent.answers[name], sent.answers[name]) ||
      isDifferent(current.unsent.captures[name], sent.captures[name]));
  const opinion = isDifferent(current.unsent.opinion, sent.opinion) ? current.unsent.opinion : null;
  const unsent = { ...filterWork(current.unsent, isPending), opinion };
  return {
    ...current,
    seat: { ...seat, work: seat.work ?? { ...mergeWork(sender.seat.work, sent), opinion: null } },
    unsent,
    baseRevisions: filterRecord(current.baseRevisions, (name) => getNames(unsent).includes(name)),
    conflicts: mergeWork(
      current.conflicts,
      filterWork(current.unsent, (name) => seat.conflicts.includes(name)),
    ),
    unknownNames: seat.text_id === current.seat.text_id ? current.unknownNames : [],
  };
}

/** @param useLocal Whether this device's version replaces the saved one. */
export function resolveConflict(member: Membership, name: string, useLocal: boolean, nowMs: number): Membership {
  const resolved = { ...member, conflicts: filterWork(member.conflicts, (other) => other !== name) };
  const localVersion = filterWork(member.conflicts, (other) => other === name);
  return useLocal ? applyChange(resolved, localVersion, nowMs) : resolved;
}
