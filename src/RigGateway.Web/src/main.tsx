import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/components.css";

// This module has no static script imports, so it can report a load failure. index.html's text shows until then.

// Under LANG=C, Chromium gives its language as en-US@posix and WebKit as C. uPlot hands that to Intl, which throws.
try {
  new Intl.NumberFormat(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en" });
}

// The catalogue loads first, because modules call getText at import time.
import("./language/selection")
  .then(({ initializeLanguage }) => initializeLanguage())
  .then(() => import("./shell/start"))
  .then(({ startApp }) => startApp())
  .catch((error: unknown) => {
    const state = document.getElementById("loading-state");
    if (state) state.textContent = `The page could not start. ${error}`;
  });
