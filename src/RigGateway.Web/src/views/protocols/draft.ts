import { limits } from "../../api/preview";
import { getText } from "../../language";
import { createStoredSignal, fetchJson } from "../../ui";
import { toProtocolId } from "./protocol";
import { defaultSweep, formatProtocol, type Sweep } from "./sweep";

export interface Draft {
  id: string;
  text: string;
  /** The id of the stored protocol that is being changed. */
  of?: string;
  /** Its stored text when the editing began. */
  original?: string;
  /** The name of the file that was uploaded. */
  file?: string;
  /** The form that writes the text, until the text is edited. */
  sweep?: Sweep;
}

/** Stored, so that it survives a reload and navigation. */
export const storedDraft = createStoredSignal<Draft | null>("protocol-draft", null);

export const newDraft: Draft = {
  id: "",
  text: /* untranslated: the steps' own words */ `version 1
name ${getText("protocols.up-and-down")}

prompt ${getText("protocols.example-prompt")}
hold bpm=60 duty=0.4 seconds=10
ramp bpm=110 seconds=15
ramp bpm=60 seconds=15
`,
};

export const newSweep: Draft = { id: "sweep", text: formatProtocol(defaultSweep), sweep: defaultSweep };

export const isUnchanged = ({ text, original }: Draft) => [original, newDraft.text, newSweep.text].includes(text);

export async function readDraft(file: File): Promise<Draft> {
  const maxBytes = limits.body.most.bytes;
  if (file.size > maxBytes)
    throw new Error(getText("protocols.file-too-large", { name: file.name, max_kib: maxBytes / 1024 }));
  const { text } = await fetchJson<{ text: string }>("/api/protocols/decode", { body: file });
  if (text.includes("\0")) throw new Error(getText("protocols.not-text", { name: file.name }));
  return { id: toProtocolId(file.name), text, file: file.name };
}
