export type * from "../api";
export { unlocked } from "./access";
export { deferCommand, sendCommand } from "./command";
export { online } from "./connection";
export {
  type BeatWaveform,
  beats,
  type ChannelSamples,
  copySamples,
  currentBeat,
  edges,
  getAdditionalChannels,
  getBeatWaveform,
  getGatewayTime,
  getMeanPressure,
  getSamples,
} from "./history";
export { interpolateAt } from "./sampleBuffer";
export * from "./topics";
