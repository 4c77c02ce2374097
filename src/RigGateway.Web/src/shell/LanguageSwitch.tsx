import { language, languages } from "../language";
import { switchLanguage } from "../language/selection";
import { Icon } from "../ui";

/** One button for each other language, labelled with its endonym. */
export function LanguageSwitch() {
  return languages
    .filter((other) => other !== language)
    .map((other) => (
      <button key={other} type="button" class="menu-language" lang={other} onClick={() => switchLanguage(other)}>
        <Icon name="language" />
        {new Intl.DisplayNames(other, { type: "language" }).of(other)}
      </button>
    ));
}
