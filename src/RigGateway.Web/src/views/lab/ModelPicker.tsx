import { getText } from "../../language";
import type { ModelName } from "../../rig";
import { setParams } from "../../ui";
import { Circuit } from "./Circuit";
import { modelNames, models } from "./models";

/** A click selects one model, or toggles it while several are selected. */
export function ModelPicker({ selected }: { selected: ModelName[] }) {
  function handleClick(name: ModelName): void {
    const toggled = modelNames.filter((other) => selected.includes(other) !== (other === name));
    setParams({ model: selected.length > 1 ? toggled.join() : name });
  }

  return (
    <fieldset class="lab-models" aria-label={getText("field.model")}>
      {modelNames.map((name) => (
        <button
          key={name}
          type="button"
          class="lab-model"
          style={{ "--tone": `var(--${models[name].color})` }}
          aria-pressed={selected.includes(name)}
          onClick={() => handleClick(name)}
        >
          <span class="lab-model-name">
            <strong>{name}</strong> <span class="hint">{models[name].title}</span>
          </span>
          <Circuit model={name} />
        </button>
      ))}
    </fieldset>
  );
}
