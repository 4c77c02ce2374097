import type { ComponentChildren } from "preact";

type Point = [x: number, y: number];

interface PartGraphic {
  shape: ComponentChildren;
  /** The positions of the part's number, and of the centre of its name's first line. */
  number: Point;
  name: Point;
}

export const viewBox = "0 0 780 480";

const createKnob = (x: number): PartGraphic => ({
  shape: (
    <>
      <circle cx={x} cy={392} r={17} />
      <path d={`M${x} 392l-9-11`} />
    </>
  ),
  number: [x, 351],
  name: [x, 430],
});

const createSwitch = (x: number): PartGraphic => ({
  ...createKnob(x),
  shape: (
    <>
      <rect x={x - 11} y={374} width={22} height={36} rx={5} />
      <rect class="solid" x={x - 6} y={379} width={12} height={13} rx={2} />
    </>
  ),
});

/** The water's circuit, the air lines and the wires, which lie behind the parts. */
export const connections = (
  <>
    <path class="pipe" d="M95 135v55h660V20H120v48" />
    <path class="pipe-water" d="M95 135v55h660V20H120v48" />
    <path class="arrow" d="m556 14-8 6 8 6M286 14l-8 6 8 6M749 109l6-8 6 8M542 184l8 6-8 6" />
    <path class="air" d="M240 245v80M42 348v-14h68" />
    <path class="wire" d="M470 252v56h225v62M690 210v40h35v120M668 398h-38" />
    <rect class="case" x={110} y={322} width={520} height={142} rx={12} />
  </>
);

export const partGraphics: Record<string, PartGraphic | undefined> = {
  "air-supply": {
    shape: <path d="M20 416v-42a22 22 0 0 1 16-21v-7h12v7a22 22 0 0 1 16 21v42z" />,
    number: [42, 388],
    name: [42, 436],
  },
  "main-switch": createSwitch(155),
  "timing-switch": createSwitch(241),
  "rate-knob": createKnob(327),
  "duty-knob": createKnob(413),
  "air-knob": createKnob(499),
  "vacuum-knob": createKnob(585),
  pump: {
    shape: (
      <>
        <circle cx={240} cy={205} r={44} />
        <path class="water" d="M196 205a44 44 0 0 1 88 0q-44 26-88 0" />
        <path d="M196 205a44 44 0 0 1 88 0q-44 26-88 0" />
        <path class="solid" d="m158 180 16 10-16 10zM302 180l16 10-16 10z" />
        <path d="M175 179v22M319 179v22" />
      </>
    ),
    number: [240, 136],
    name: [240, 112],
  },
  chamber: {
    shape: (
      <>
        <rect x={350} y={66} width={80} height={142} rx={18} />
        <path class="water" d="M350 136h80v54a18 18 0 0 1-18 18h-44a18 18 0 0 1-18-18z" />
        <path d="M350 136h80v54a18 18 0 0 1-18 18h-44a18 18 0 0 1-18-18z" />
      </>
    ),
    number: [390, 101],
    name: [390, 230],
  },
  "pressure-transducer": {
    shape: (
      <>
        <path d="M470 197v23" />
        <circle cx={470} cy={237} r={17} />
        <path d="m470 240 8-11" />
      </>
    ),
    number: [513, 237],
    name: [522, 272],
  },
  resistance: {
    shape: (
      <>
        <polygon points="576,174 624,206 624,174 576,206" />
        <path d="M600 190v-30m-14 0h28" />
      </>
    ),
    number: [600, 132],
    name: [600, 108],
  },
  "flow-probe": {
    shape: (
      <>
        <rect x={672} y={170} width={36} height={40} rx={5} />
        <path d="M683 182q5 8 0 16M693 179q7 11 0 22" />
      </>
    ),
    number: [690, 143],
    name: [690, 104],
  },
  reservoir: {
    shape: (
      <>
        <path class="water" d="M40 84h110v46a10 10 0 0 1-10 10H50a10 10 0 0 1-10-10z" />
        <path d="M40 50v80a10 10 0 0 0 10 10h90a10 10 0 0 0 10-10V50" />
      </>
    ),
    number: [95, 112],
    name: [47, 160],
  },
  gateway: {
    shape: (
      <>
        <rect x={668} y={370} width={84} height={54} rx={7} />
        <path d="M680 402h14l7-18 9 28 6-14 4 4h20" />
      </>
    ),
    number: [754, 352],
    name: [710, 444],
  },
};
