import { getText } from "../../../language";
import type { Opinion } from "../../../rig";
import { Card, Choice } from "../../../ui";
import { maxTextLength } from "../Questions";
import { SaveStatus } from "./ClassStatus";
import { changeClassWork, membership } from "./membership";

export const statements = {
  learned: getText("class.statement-learned"),
  clear: getText("class.statement-clear"),
  recommended: getText("class.statement-recommended"),
};

const names = ["learned", "clear", "recommended"] as const;
const ratingOptions = [1, 2, 3, 4, 5].map((rating) => [rating, `${rating}`] as const);
const emptyOpinion: Opinion = { learned: null, clear: null, recommended: null, comment: "" };

export function OpinionCard() {
  const member = membership.value;
  if (!member?.seat.saved) return null;
  if (member.opinionToken === null) {
    return (
      <Card title={getText("class.your-opinion")} class="class-card report-tools">
        <p class="muted">{getText("class.opinion-final")}</p>
      </Card>
    );
  }
  const opinion = member.opinion ?? emptyOpinion;
  const updateOpinion = (changes: Partial<Opinion>) => changeClassWork({ opinion: { ...opinion, ...changes } });
  return (
    <Card title={getText("class.your-opinion")} class="class-card report-tools">
      <p class="muted">{getText("class.opinion-hint")}</p>
      {names.map((name) => (
        <div key={name} class="practice-pair">
          {statements[name]}
          <Choice
            label={statements[name]}
            options={ratingOptions}
            value={opinion[name] ?? undefined}
            onChange={(rating) => updateOpinion({ [name]: rating === opinion[name] ? null : rating })}
          />
        </div>
      ))}
      <label>
        {getText("class.comment-prompt")}
        <textarea
          rows={3}
          maxLength={maxTextLength}
          value={opinion.comment}
          onInput={(event) => updateOpinion({ comment: event.currentTarget.value })}
        />
      </label>
      <SaveStatus />
    </Card>
  );
}
