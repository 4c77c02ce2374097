import { getText } from "../../language";

import { splitNumberList } from "../../ui/inputParser";

/** `rates` and `duties` are the raw input. */
export interface Sweep {
  name: string;
  rates: string;
  duties: string;
  /** The settling time in seconds. It is ignored if `steady`. */
  settle: number;
  steady: boolean;
  seconds: number;
  /** If given, the protocol waits with this text, and then sweeps again. A stored draft may lack it. */
  waitText?: string;
}

export const defaultSweep: Sweep = {
  name: getText("protocols.rate-and-duty"),
  rates: "50 70 90 110",
  duties: "0.3 0.5",
  settle: 8,
  steady: false,
  seconds: 10,
};

const countConditions = ({ rates, duties }: Sweep) =>
  (splitNumberList(rates).length || 1) * (splitNumberList(duties).length || 1);

export const countSteps = (sweep: Sweep) => countConditions(sweep) * (sweep.waitText?.trim() ? 2 : 1);

/** The gateway validates the values. */
export function formatProtocol(sweep: Sweep): string {
  const lists = Object.entries({ bpm: splitNumberList(sweep.rates), duty: splitNumberList(sweep.duties) })
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => `${name}=${values.join(";")}`);
  const length = `settle=${sweep.steady ? "steady" : sweep.settle} seconds=${sweep.seconds}`;
  const step = [countConditions(sweep) > 1 ? "sweep" : "hold", ...lists, length].join(" ");
  const waitText = sweep.waitText?.trim();
  const steps = waitText ? [step, `wait ${waitText}`, step] : [step];
  return `version 1\nname ${sweep.name}\n\nrecord\n${steps.join("\n")}\nrecord-stop\n`;
}
