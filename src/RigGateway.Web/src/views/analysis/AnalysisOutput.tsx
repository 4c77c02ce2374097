import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { getText } from "../../language";
import type { Sheet } from "../../rig";
import { Card, Notice, Progress, type Range, type useFieldGroup, useTask } from "../../ui";
import type { RequiredSettings } from "./Options";
import { type AnalysisResult, Results } from "./Results";
import { type AnalysisRequest, requestAnalysis } from "./request";

/** Runs `request` whenever it changes and `fields` are valid. The result of an outdated request is never returned. */
export function useAnalysis(request: AnalysisRequest | undefined, fields: ReturnType<typeof useFieldGroup>) {
  const task = useTask<AnalysisResult & { requestKey: string }>();
  const requestKey = JSON.stringify([
    request?.query,
    request?.files.map((file) => [file.name, file.size, file.lastModified]),
    request?.recordings.map(({ name, state }) => [name, state]),
  ]);

  function runAnalysis(): void {
    if (!request || !fields.validateInput()) task.cancel();
    else
      task.run(async (signal, progress) => ({
        requestKey,
        request,
        sheet: await requestAnalysis<Sheet>(request, "sections", signal, progress),
      }));
  }

  useEffect(runAnalysis, [requestKey]);
  return {
    ...task,
    run: runAnalysis,
    requiredSettings: (task.problem?.values ?? undefined) as RequiredSettings | undefined,
    hasRequest: request !== undefined,
    result: task.result?.requestKey === requestKey ? task.result : undefined,
  };
}

interface Props {
  analysis: ReturnType<typeof useAnalysis>;
  /** A validation error that prevents the request. */
  problem?: string;
  onSelectRange?(range: Range): void;
  /** The placeholder that is shown until there is a request. */
  children: ComponentChildren;
}

export function AnalysisOutput({ analysis, problem, onSelectRange, children }: Props) {
  return (
    <div class="stack">
      {problem ? (
        <Notice level="error">{problem}</Notice>
      ) : !analysis.hasRequest ? (
        <Card class="analysis-intro">{children}</Card>
      ) : analysis.result && !analysis.busy && !analysis.error ? (
        <Results {...analysis.result} onSelectRange={onSelectRange} onUpdate={analysis.run} />
      ) : analysis.error ? (
        <Notice level="error" onRetry={analysis.run}>
          {analysis.error}
        </Notice>
      ) : analysis.busy ? (
        <Card>
          <Progress task={analysis} label={getText("analysis.analysing")} />
        </Card>
      ) : (
        <Notice onRetry={analysis.run}>{getText("analysis.not-analysed")}</Notice>
      )}
    </div>
  );
}
