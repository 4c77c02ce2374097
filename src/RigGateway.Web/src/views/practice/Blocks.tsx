import type { Block } from "../../rig";
import { Chart, Notice } from "../../ui";
import { CaptureBox } from "./CaptureBox";
import { usePractice } from "./context";
import { Diagram } from "./Diagram";
import { QuestionForm } from "./Questions";
import { RichText } from "./RichText";
import { createFigureScene } from "./scenes";

export function Blocks({ blocks }: { blocks: Block[] }) {
  return usePractice()
    .filterBlocks(blocks)
    .map((block) => <BlockView key={blocks.indexOf(block)} block={block} />);
}

function BlockView({ block }: { block: Block }) {
  const { exercise, studentWork, getLabel } = usePractice();
  switch (block.kind) {
    case "text":
      return (
        <p class="prose">
          <RichText text={block.text} />
        </p>
      );
    case "list": {
      const List = block.numbered ? "ol" : "ul";
      return (
        <List class="prose">
          {block.items.map((item) => (
            <li key={item}>
              <RichText text={item} />
            </li>
          ))}
        </List>
      );
    }
    case "note":
      return (
        <Notice>
          <RichText text={block.text} />
        </Notice>
      );
    case "diagram":
      return <Diagram parts={block.parts} />;
    case "figure": {
      const scene = createFigureScene(block, exercise, studentWork, getLabel);
      return <Chart {...scene} height="13rem" empty={scene.traces.length === 0 && getLabel("uncaptured")} />;
    }
    case "capture":
      return <CaptureBox block={block} />;
    default:
      return <QuestionForm question={block} />;
  }
}
