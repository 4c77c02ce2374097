import { formatDecimal, getText } from "../../../language";
import type { Score, TextChange } from "../../../rig";
import { Button, Card, fetchJson, fetchResponse, Notice, Table, useTask } from "../../../ui";

export const formatScore = ({ points, out_of }: Score) => `${formatDecimal(points)}/${formatDecimal(out_of)}`;

/** Changes a class's text to the gateway's, after showing what that does to each mark. */
export function TextChangeCard({ classPath, onChanged }: { classPath: string; onChanged(): void }) {
  const path = `${classPath}/text-change`;
  const task = useTask<TextChange | undefined>();
  const preview = task.error ? undefined : task.result;
  const applyPreview = ({ confirmation }: TextChange) =>
    task.run(async () => {
      await fetchResponse(path, { body: { confirmation } });
      onChanged();
      return undefined;
    });
  return (
    <Card title={getText("class.text-title")} class="class-card">
      <p>{getText("class.text-differs")}</p>
      {preview && (
        <>
          <p>{getText("class.text-change-preview", { title: preview.title })}</p>
          <Table
            label={getText("class.effect-on-marks")}
            rows={preview.students}
            getRowKey={(student) => student.id}
            columns={[
              { title: getText("shared.name"), renderCell: (student) => student.name },
              { title: getText("class.mark-now"), numeric: true, renderCell: (student) => formatScore(student.before) },
              { title: getText("class.new-mark"), numeric: true, renderCell: (student) => formatScore(student.after) },
              {
                title: getText("class.answers-left-out"),
                numeric: true,
                renderCell: (student) => student.affected_answers,
              },
            ]}
          />
        </>
      )}
      <Notice level="error">{task.error}</Notice>
      <div class="row">
        {preview ? (
          <>
            <Button key="cancel" onClick={() => task.run(async () => undefined)}>
              {getText("class.keep-class-text")}
            </Button>
            <Button key="apply" kind="danger" disabled={task.busy} onClick={() => applyPreview(preview)}>
              {getText("class.apply-text-change")}
            </Button>
          </>
        ) : (
          <Button key="preview" onClick={() => task.run((signal) => fetchJson<TextChange>(path, { signal }))}>
            {getText("class.preview-text-change")}
          </Button>
        )}
      </div>
    </Card>
  );
}
