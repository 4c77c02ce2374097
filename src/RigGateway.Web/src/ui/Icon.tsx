const paths = {
  live: "M2 15h3l3-10 4 14 3-8 2 4h5",
  control: "M4 7h9m4 0h3M4 17h3m4 0h9M15 4.5v5M9 14.5v5",
  lab: "M9 3h6m-5 0v6l-5.5 10a1.4 1.4 0 0 0 1.3 2h12.4a1.4 1.4 0 0 0 1.3-2L14 9V3M7 15h10",
  recordings: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 6a3 3 0 1 0 0 6 3 3 0 0 0 0-6",
  analysis: "M4 4v16h16M9 16v-5m4.5 5V6M18 16v-7",
  patient: "M12 20S3.5 15 3.5 9A4.5 4.5 0 0 1 12 7a4.5 4.5 0 0 1 8.5 2c0 6-8.5 11-8.5 11",
  cuff: "M12 3a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15m0 7.5 3-3M12 18v3.5",
  practice: "M12 6c-2-1.5-5-2-9-1.5v14c4-.5 7 0 9 1.5m0-14c2-1.5 5-2 9-1.5v14c-4-.5-7 0-9 1.5m0-14v14",
  protocols: "M3 18h5v-6h5V6h4v9h4",
  rigs: "M4 4h6v6H4zm10 0h6v6h-6zM4 14h6v6H4zm10 0h6v6h-6z",
  share: "M4 4h6v6H4zm10 0h6v6h-6zM4 14h6v6H4zm10 0h2.5v2.5H14zm6 0v.01M14 20v.01M20 17.5V20h-2.5",
  system: "M12 3v9M7 6.2a8 8 0 1 0 10 0",
  language: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18c-5 5-5 13 0 18 5-5 5-13 0-18M3 12h18",
  more: "M4 7h16M4 12h16M4 17h16",
  sun: "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8m0-5v1.5m0 15V21M3 12h1.5m15 0H21M5.6 5.6l1 1m10.8 10.8 1 1m0-12.8-1 1M6.6 17.4l-1 1",
  moon: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5",
  lock: "M5 11h14v9H5zm3 0V8a4 4 0 0 1 8 0v3",
  unlock: "M5 11h14v9H5zm3 0V8a4 4 0 0 1 7.7-1.5",
  play: "M7 5v14l12-7z",
  pause: "M8 5v14m8-14v14",
  stop: "M6 6h12v12H6z",
  download: "M12 4v11m-4.5-4 4.5 4.5 4.5-4.5M5 20h14",
  upload: "M12 16V5M7.5 9 12 4.5 16.5 9M5 20h14",
  reset: "M4 5v5h5M4.5 10a8 8 0 1 1 .5 5.5",
  ghost: "M5 21V10a7 7 0 0 1 14 0v11l-3.5-2.5L12 21l-3.5-2.5zM9.5 10v1m5-1v1",
  plus: "M5 12h14m-7-7v14",
  minus: "M5 12h14",
  close: "m6 6 12 12M18 6 6 18",
  check: "m5 12.5 4.5 4.5L19 7.5",
  trash: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  print: "M7 8V3h10v5M7 17H4V8h16v9h-3M7 14h10v7H7z",
  info: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 8v5.5m0-9v.01",
  warning: "M12 3.5 2.5 20h19zm0 6.5v4m0 3v.01",
  alarm: "M8.3 3h7.4L21 8.3v7.4L15.7 21H8.3L3 15.7V8.3zM12 7.5V13m0 3.5v.01",
  prompt: "M4 5h16v11H10l-4 4v-4H4z",
};

export type IconName = keyof typeof paths;

/** Decoration beside a text label. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}
