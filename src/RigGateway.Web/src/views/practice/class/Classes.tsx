import { useState } from "preact/hooks";
import { getText } from "../../../language";
import { type ClassHeading, unlocked } from "../../../rig";
import { Card, fetchJson, getHref, getParam, Notice, Toggle, useLoad, useTask } from "../../../ui";
import { Confidential } from "../../../ui/Confidential";
import { LineForm } from "./LineForm";
import { describeClass, getClassHref, Overview, usePolling } from "./Overview";
import { StudentPage } from "./StudentPage";

/** The instructor's pages: every class, one class, or one student of it. */
export function Classes() {
  const [id, student] = [getParam("class"), getParam("student")];
  if (!unlocked.value) return <Notice>{getText("class.instructor-only")}</Notice>;
  return (
    <Confidential title={getText("shared.classes")}>
      {!id ? (
        <ClassList />
      ) : student ? (
        <StudentPage key={student} classId={id} id={student} />
      ) : (
        <Overview key={id} id={id} />
      )}
    </Confidential>
  );
}

function ClassList() {
  const {
    result: classes,
    error,
    reload,
  } = useLoad((signal) => fetchJson<ClassHeading[]>("/api/classes", { signal }), []);
  usePolling(reload);
  const [marked, setMarked] = useState(false);
  const task = useTask();
  const openClass = (name: string) =>
    task.run(async () => {
      location.hash = getClassHref((await fetchJson<ClassHeading>("/api/classes", { body: { name, marked } })).id);
    });
  return (
    <>
      <a href={getHref("practice")}>{getText("class.back-to-practice")}</a>
      <Notice level="error">{error}</Notice>
      {classes?.every(({ state }) => state !== "open") && (
        <Card title={getText("class.open-class")} class="class-card">
          <Toggle checked={marked} onChange={setMarked}>
            {getText("class.marked-option")}
          </Toggle>
          <LineForm
            label={getText("class.name-of-class")}
            action={getText("class.open")}
            primary
            busy={task.busy}
            onSubmit={openClass}
          />
          <Notice level="error">{task.error}</Notice>
        </Card>
      )}
      {classes?.map((item) => (
        <Card key={item.id} class="class-card">
          <h2>
            <a href={getClassHref(item.id)}>{item.name}</a>
          </h2>
          <p class="muted">{describeClass(item)}</p>
        </Card>
      ))}
    </>
  );
}
