import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { getText } from "../../language";
import type { Recording } from "../../rig";
import { Button, Card, Form, fetchResponse, getParam, Notice, setParams, useFieldGroup, useTask } from "../../ui";
import { FilePicker } from "../../ui/FilePicker";
import { AnalysisOutput, useAnalysis } from "./AnalysisOutput";
import {
  allOptions,
  importOptions,
  methodOptions,
  OptionField,
  OptionGroup,
  rangeOptions,
  secondPressureOptions,
  spectrumOptions,
} from "./Options";
import { RecordingPicker } from "./RecordingPicker";
import { isSameRecording, useRecordings } from "./recordings";

const recentSeconds = 30;

// Module state, because files cannot be stored in the URL and must survive navigation.
const files = signal<File[]>([]);

// The recording that each id in the URL last referred to.
const recordingsById = new Map<string, Recording>();

/** Finds the recording with `id`, but never a later one that reuses the id. */
function findRecording(id: string, recordings: Recording[]): Recording | undefined {
  const match = recordings.find((item) => item.id === id && isSameRecording(recordingsById.get(id) ?? item, item));
  if (match) recordingsById.set(id, match);
  return match;
}

function describeDeletedRecording(id: string): string {
  const name = recordingsById.get(id)?.name;
  return name ? getText("analysis.recording-deleted", { name }) : getText("analysis.recording-missing");
}

export function SingleAnalysis({ children }: { children: ComponentChildren }) {
  const { recordings, error, busy } = useRecordings();
  const fields = useFieldGroup();
  const id = getParam("recording") || undefined;
  const recording = id && recordings ? findRecording(id, recordings) : undefined;
  const selectedFiles = id ? [] : files.value;
  const values = Object.fromEntries(allOptions.map(({ name }) => [name, getParam(name) || undefined]));
  const editorProps = { values, onChange: setParams };
  const analysis = useAnalysis(
    recording || selectedFiles.length
      ? {
          path: "/api/analysis",
          query: { recording: id, ...values },
          files: selectedFiles,
          recordings: recording ? [recording] : [],
        }
      : undefined,
    fields,
  );
  const problem = id && !recording && !busy ? (error ?? describeDeletedRecording(id)) : undefined;

  /** Resets all options, because those of one file may be wrong for the next. */
  function selectSource(next: Recording | null, newFiles: File[] = []): void {
    fields.discardInput();
    if (next) recordingsById.set(next.id, next);
    setParams({ ...Object.fromEntries(allOptions.map(({ name }) => [name, null])), recording: next?.id });
    files.value = newFiles;
  }

  const recentTask = useTask();
  const loadRecentSamples = () =>
    recentTask.run(async (signal) => {
      const response = await fetchResponse("/api/recent/csv", {
        query: { seconds: recentSeconds },
        accept: "*/*",
        signal,
      });
      selectSource(null, [
        new File([await response.blob()], getText("analysis.recent-file-name", { seconds: recentSeconds })),
      ]);
    });

  return (
    <Form fields={fields}>
      <div class="with-panel">
        <Card class="analysis-panel">
          {children}
          <RecordingPicker
            label={getText("field.recording")}
            recordings={recordings ?? []}
            value={recording?.id}
            onChange={selectSource}
          />
          <div class="analysis-pair">
            <FilePicker multiple onChange={(newFiles) => selectSource(null, newFiles)}>
              {getText("analysis.open-files")}
            </FilePicker>
            <Button skipValidation icon="live" disabled={recentTask.busy} onClick={loadRecentSamples}>
              {getText("analysis.load-recent", { seconds: recentSeconds })}
            </Button>
          </div>
          <Notice level="error">{recentTask.error}</Notice>
          {selectedFiles.length > 0 && (
            <p class="hint analysis-names">{selectedFiles.map((file) => file.name).join(", ")}</p>
          )}
          <div class="analysis-pair">
            {rangeOptions.map((option) => (
              <OptionField key={option.name} {...option} {...editorProps} />
            ))}
          </div>
          <OptionGroup
            title={getText("shared.method")}
            options={methodOptions}
            {...editorProps}
            requiredSettings={analysis.requiredSettings}
          />
          <OptionGroup
            title={getText("analysis.second-pressure")}
            options={secondPressureOptions}
            {...editorProps}
            requiredSettings={analysis.requiredSettings}
          />
          <OptionGroup
            key={id}
            title={getText("analysis.import-file")}
            options={[...importOptions, ...spectrumOptions]}
            {...editorProps}
            requiredSettings={analysis.requiredSettings}
          />
        </Card>
        <AnalysisOutput
          analysis={analysis}
          problem={problem}
          onSelectRange={([from, to]) => setParams({ from: from.toFixed(1), to: to.toFixed(1) })}
        >
          <h2>{getText("analysis.single-title")}</h2>
          <p>{getText("analysis.single-intro", { seconds: recentSeconds })}</p>
          <dl>
            <dt>{getText("common.pressure")}</dt>
            <dd>{getText("analysis.pressure-results")}</dd>
            <dt>{getText("analysis.with-outflow")}</dt>
            <dd>{getText("analysis.outflow-results")}</dd>
            <dt>{getText("analysis.with-inflow")}</dt>
            <dd>{getText("analysis.inflow-results")}</dd>
          </dl>
        </AnalysisOutput>
      </div>
    </Form>
  );
}
