import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { getText } from "../../../language";
import type { ClassHeading, ClassOverview } from "../../../rig";
import {
  Button,
  Card,
  downloadFile,
  fetchJson,
  fetchResponse,
  formatFixed,
  getHref,
  Notice,
  Table,
  useLoad,
  useTask,
} from "../../../ui";
import { RichText } from "../RichText";
import { statements } from "./OpinionCard";
import { findUnlistedStudents } from "./roster";
import { formatScore, TextChangeCard } from "./TextChangeCard";

const refreshMs = 5000;

/** The pasted identifiers by class id. They survive navigation, and are never sent or stored. */
const rosters = signal<Record<string, string>>({});

export const getClassHref = (id?: string, student?: string) =>
  getHref("practice", { step: "class", class: id, student });

export function describeClass({ state, marked }: ClassHeading): string {
  if (state === "released") return getText("class.state-released");
  if (state === "closed") {
    return marked ? getText("class.state-closed-marked") : getText("class.state-closed");
  }
  return marked ? getText("class.state-open-marked") : getText("class.state-open");
}

/** The instructor's views have no MQTT connection over TLS, so they poll. */
export function usePolling(reload: () => void): void {
  useEffect(() => {
    const timer = setInterval(reload, refreshMs);
    return () => clearInterval(timer);
  }, []);
}

export function Overview({ id }: { id: string }) {
  const path = `/api/classes/${encodeURIComponent(id)}`;
  const { result, error, reload } = useLoad((signal) => fetchJson<ClassOverview>(path, { signal }), []);
  usePolling(reload);
  return (
    <>
      <a href={getClassHref()}>{getText("class.all-classes")}</a>
      <Notice level="error">{error}</Notice>
      {result && (
        <>
          <ClassControls overview={result} path={path} onChanged={reload} />
          {result.text_differs && <TextChangeCard classPath={path} onChanged={reload} />}
          <ClassResults overview={result} />
        </>
      )}
    </>
  );
}

function ClassControls({ overview, path, onChanged }: { overview: ClassOverview; path: string; onChanged(): void }) {
  const heading = overview.class;
  const roster = rosters.value[heading.id] ?? "";
  const setRoster = (text: string) => {
    rosters.value = { ...rosters.value, [heading.id]: text };
  };
  const unlisted = findUnlistedStudents(overview.students, roster);
  const csvQuery = { locale: "en", omit: unlisted.map(({ id }) => id) };
  const task = useTask();
  const setClassState = (state: ClassHeading["state"]) =>
    task.run(() => fetchResponse(path, { method: "PATCH", body: { state } }).then(onChanged));
  // Moodle's import expects commas unless it is told otherwise, so its file is the same in every language.
  const downloadMarks = (type: string) =>
    task.run((signal) =>
      downloadFile(
        `${path}/marks.${type}`,
        { query: type === "csv" ? csvQuery : {}, signal },
        `${heading.name}.${type}`,
      ),
    );
  const releaseMarks = () => confirm(getText("class.release-confirm")) && setClassState("released");
  const deleteClass = () =>
    confirm(getText("class.delete-confirm", { name: heading.name })) &&
    task.run(async () => {
      await fetchResponse(path, { method: "DELETE" });
      location.hash = getClassHref();
    });
  return (
    <Card title={heading.name} class="class-card">
      <p>{describeClass(heading)}</p>
      <div class="row">
        <Button onClick={() => setClassState(heading.state === "open" ? "closed" : "open")}>
          {heading.state === "open" ? getText("class.close") : getText("class.open-again")}
        </Button>
        {heading.state !== "released" && <Button onClick={releaseMarks}>{getText("class.release-marks")}</Button>}
        <Button icon="download" onClick={() => downloadMarks("xlsx")}>
          Excel
        </Button>
        <Button icon="download" onClick={() => downloadMarks("csv")}>
          {getText("class.csv-for-moodle")}
        </Button>
        <Button kind="danger" icon="trash" onClick={deleteClass}>
          {getText("shared.delete")}
        </Button>
      </div>
      <Notice level="error">{task.error}</Notice>
      <details>
        <summary>{getText("class.roster-title")}</summary>
        <label>
          {getText("class.roster-hint")}
          <textarea
            rows={4}
            maxLength={200_000}
            value={roster}
            onInput={(event) => setRoster(event.currentTarget.value)}
          />
        </label>
      </details>
      <Notice level="success">{roster.trim() && unlisted.length === 0 && getText("class.roster-complete")}</Notice>
      {unlisted.length > 0 && (
        <Notice level="warning" title={getText("class.roster-unlisted")}>
          <ul>
            {unlisted.map(({ id, name }) => (
              <li key={id}>
                <a href={getClassHref(heading.id, id)}>{name}</a>
              </li>
            ))}
          </ul>
        </Notice>
      )}
    </Card>
  );
}

function ClassResults({ overview }: { overview: ClassOverview }) {
  return (
    <>
      <Card title={getText("class.students")} class="class-card">
        <Table
          label={getText("class.students")}
          empty={getText("class.no-students")}
          rows={overview.students}
          getRowKey={(item) => item.id}
          columns={[
            {
              title: getText("shared.name"),
              renderCell: (item) => <a href={getClassHref(overview.class.id, item.id)}>{item.name}</a>,
            },
            { title: getText("shared.step"), numeric: true, renderCell: (item) => formatFixed(item.step) },
            {
              title: getText("field.points"),
              numeric: true,
              renderCell: ({ score }) => formatScore(score),
            },
            { title: getText("class.to-mark"), numeric: true, renderCell: ({ score }) => score.to_mark },
          ]}
        />
      </Card>
      <Card title={getText("class.questions-title")} class="class-card">
        <Table
          label={getText("class.questions")}
          empty={getText("class.no-answers")}
          rows={overview.questions.filter(({ right, wrong }) => right + wrong > 0)}
          getRowKey={(item) => item.id}
          columns={[
            { title: getText("class.question"), renderCell: (item) => <RichText text={item.ask} /> },
            { title: getText("class.wrong"), numeric: true, renderCell: (item) => item.wrong },
            { title: getText("class.right"), numeric: true, renderCell: (item) => item.right },
            { title: getText("class.tries"), numeric: true, renderCell: (item) => item.attempts },
          ]}
        />
      </Card>
      <Card title={getText("class.opinions")} class="class-card">
        <Table
          label={getText("class.opinions")}
          rows={overview.ratings}
          columns={[
            { title: getText("class.statement"), renderCell: (item) => statements[item.statement] },
            { title: getText("class.mean-of-5"), numeric: true, renderCell: (item) => formatFixed(item.mean, 1) },
            { title: getText("class.replies"), numeric: true, renderCell: (item) => item.count },
          ]}
        />
        {overview.comments.map((comment, index) => (
          <blockquote key={index}>{comment}</blockquote>
        ))}
      </Card>
    </>
  );
}
