import { getText } from "../language";

const originDescriptions = {
  measured: getText("common.read-from-sensor"),
  derived: getText("common.derived-hint"),
  simulated: getText("common.simulated-hint"),
};

export type Origin = keyof typeof originDescriptions;

export const originNames = {
  measured: getText("common.measured"),
  derived: getText("common.derived"),
  simulated: getText("common.simulated"),
};

/** Labels a value as measured, derived or simulated. */
export function Badge({ kind }: { kind: Origin }) {
  return (
    <span class={`badge ${kind}`} title={originDescriptions[kind]}>
      {originNames[kind]}
    </span>
  );
}
