import "./analysis.css";
import { getText } from "../../language";
import { Choice, getParam, setParams } from "../../ui";
import { Compare } from "./Compare";
import { SingleAnalysis } from "./SingleAnalysis";

const modes = [
  ["single", getText("analysis.one-recording")],
  ["compare", getText("analysis.compare-conditions")],
] as const;

export default function Analysis() {
  const mode = getParam("mode") === "compare" ? "compare" : "single";
  const View = mode === "compare" ? Compare : SingleAnalysis;
  return (
    <View>
      <Choice
        label={getText("analysis.kind-of-analysis")}
        options={modes}
        value={mode}
        onChange={(selected) => setParams({ mode: selected === "single" ? null : selected })}
      />
    </View>
  );
}
