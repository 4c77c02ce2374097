import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { getText } from "../../language";
import { Button, Card, Form, Notice, useFieldGroup } from "../../ui";
import { AnalysisOutput, useAnalysis } from "./AnalysisOutput";
import { ConditionEditor } from "./ConditionEditor";
import {
  addCondition,
  clearComparison,
  comparison,
  createCompareRequest,
  getValidationError,
  maxConditions,
  syncRecordingNames,
  updateComparison,
} from "./conditions";
import { importOptions, methodOptions, OptionGroup, type OptionValues } from "./Options";
import { useRecordings } from "./recordings";

export function Compare({ children }: { children: ComponentChildren }) {
  const { conditions, settings } = comparison.value;
  const { recordings, error } = useRecordings();
  useEffect(() => syncRecordingNames(recordings ?? []), [recordings]);
  const fields = useFieldGroup();
  const problem = getValidationError(recordings);
  const analysis = useAnalysis(problem ? undefined : createCompareRequest(recordings), fields);
  const fieldProps = {
    values: settings,
    onChange: (changes: OptionValues) => updateComparison({ settings: { ...settings, ...changes } }),
  };

  return (
    <Form fields={fields}>
      <div class="with-panel">
        <Card class="analysis-panel">
          {children}
          <Notice level="error">{!recordings && error}</Notice>
          {conditions.map((condition) => (
            <ConditionEditor
              key={condition.id}
              condition={condition}
              recordings={recordings}
              requiredSettings={analysis.requiredSettings}
            />
          ))}
          <div class="row">
            <Button icon="plus" disabled={conditions.length >= maxConditions} onClick={addCondition}>
              {getText("field.group")}
            </Button>
            <Button
              skipValidation
              kind="quiet"
              onClick={() => confirm(getText("analysis.clear-confirm")) && clearComparison()}
            >
              {getText("analysis.clear")}
            </Button>
          </div>
          <OptionGroup
            title={getText("shared.method")}
            options={methodOptions}
            {...fieldProps}
            requiredSettings={analysis.requiredSettings}
          />
          <OptionGroup
            title={getText("analysis.import-all")}
            options={importOptions}
            {...fieldProps}
            requiredSettings={analysis.requiredSettings?.uploads?.length ? undefined : analysis.requiredSettings}
          />
        </Card>
        <AnalysisOutput analysis={analysis} problem={problem}>
          <h2>{getText("analysis.compare-title")}</h2>
          <p>{getText("analysis.compare-intro")}</p>
        </AnalysisOutput>
      </div>
    </Form>
  );
}
