import { getText } from "../../../language";
import { type ClassHeading, getTopic, type OpenClass, online, type Seat } from "../../../rig";
import { Button, Card, fetchJson, Notice, useLoad, useTask } from "../../../ui";
import { LineForm } from "./LineForm";
import { earlierMemberships, enterClass, leaveClass, membership, switchMembership } from "./membership";

/** Joins the open class, resumes with a code, or shows the student's code. */
export function MembershipCard() {
  const seat = membership.value?.seat;
  if (!seat) return <OpenClassLoader />;
  const isEarlier = earlierMemberships.value.some((earlier) => earlier.seat.class.id === seat.open_class?.id);
  return (
    <>
      {seat.open_class && !isEarlier && <JoinForm openClass={seat.open_class} />}
      <Card title={getText("class.your-class")} class="class-card">
        <p>{getText("class.identity", { name: seat.class.name, student: seat.name })}</p>
        <p class="class-code">{seat.code}</p>
        <p class="muted">{getText("class.code-hint")}</p>
        <div class="row">
          <Button onClick={leaveClass}>{getText("class.leave")}</Button>
          {earlierMemberships.value.map((earlier) => (
            <Button key={earlier.seat.code} onClick={() => switchMembership(earlier)}>
              {getText("class.switch-class", { name: earlier.seat.class.name })}
            </Button>
          ))}
        </div>
      </Card>
    </>
  );
}

function OpenClassLoader() {
  const { result } = useLoad(
    (signal) => fetchJson<OpenClass>("/api/class", { signal }),
    [getTopic("stored").value?.practice],
  );
  return <JoinForm openClass={result?.open} />;
}

function JoinForm({ openClass }: { openClass: ClassHeading | null | undefined }) {
  const task = useTask([online.value]);
  const joinClass = (name: string) =>
    task.run(async () => enterClass(await fetchJson<Seat>("/api/class/join", { body: { name } })));
  const resumeWithCode = (code: string) =>
    task.run(async () => enterClass(await fetchJson<Seat>("/api/class/work", { body: { code } })));
  const codeForm = (
    <LineForm
      label={getText("field.code")}
      action={getText("class.go-on")}
      maxLength={20}
      busy={task.busy}
      onSubmit={resumeWithCode}
    />
  );

  if (!openClass) {
    return (
      <details class="class-card">
        <summary>{getText("class.have-code")}</summary>
        {codeForm}
        <Notice level="error">{task.error}</Notice>
      </details>
    );
  }
  return (
    <Card title={getText("class.join-title", { name: openClass.name })} class="class-card">
      <p class="muted">{getText("class.join-hint")}</p>
      <LineForm
        label={getText("class.your-name")}
        action={getText("class.join")}
        primary
        busy={task.busy}
        onSubmit={joinClass}
      />
      <p class="muted">{getText("class.resume-hint")}</p>
      {codeForm}
      <Notice level="error">{task.error}</Notice>
    </Card>
  );
}
