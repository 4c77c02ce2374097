import { getText, language } from "../../language";
import { type OpenClass, online } from "../../rig";
import {
  Button,
  Card,
  downloadFile,
  fetchJson,
  fetchResponse,
  Notice,
  type RequestOptions,
  useLoad,
  useTask,
} from "../../ui";
import { FilePicker } from "../../ui/FilePicker";

const path = "/api/practice/text";

/** Downloads, uploads or resets the practice's text. */
export function TextCard({ custom, onChanged }: { custom: boolean; onChanged(): void }) {
  const task = useTask<{ custom: boolean; text: string } | undefined>([online.value]);
  const sendChange = (options: RequestOptions, text: string) =>
    task.run(async (signal) => {
      await fetchResponse(path, { ...options, signal });
      onChanged();
      return { custom: options.method === "PUT", text };
    });
  const confirmation = !task.busy && !task.error && task.result?.custom === custom && task.result.text;
  const openClass = useLoad((signal) => fetchJson<OpenClass>("/api/class", { signal }), [task.result]).result?.open;
  const uploadText = (body: File) =>
    sendChange({ method: "PUT", body }, getText("practice.uploaded", { name: body.name }));
  const restoreOriginal = () =>
    confirm(getText("practice.restore-confirm")) && sendChange({ method: "DELETE" }, getText("practice.restored"));

  return (
    <Card title={getText("practice.text-title")}>
      <p class="prose muted" lang={language}>
        {custom ? getText("practice.custom-text") : getText("practice.shipped-text")} {getText("practice.text-hint")}
      </p>
      <div class="row" lang={language}>
        <Button
          icon="download"
          onClick={() => task.run((signal) => downloadFile(path, { signal }).then(() => undefined))}
        >
          {getText("practice.download")}
        </Button>
        <FilePicker accept=".md,.txt" onChange={([file]) => uploadText(file)}>
          {getText("shared.upload")}
        </FilePicker>
        {custom && (
          <Button icon="reset" onClick={restoreOriginal}>
            {getText("practice.use-original")}
          </Button>
        )}
      </div>
      <Notice level="success">{confirmation}</Notice>
      {openClass && (
        <Notice level={confirmation ? "warning" : "info"}>
          {getText("practice.class-keeps-text", {
            name: openClass.name,
          })}
        </Notice>
      )}
      <Notice level="error">{task.error}</Notice>
    </Card>
  );
}
