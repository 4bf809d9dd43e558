// Asks before leaving a form with changes that are not saved or sent.
const form = document.querySelector("[data-guarded]");

if (form) {
  let unsaved = form.dataset.guarded === "unsaved";
  for (const kind of ["input", "change"]) {
    form.addEventListener(kind, ({ target }) => (unsaved ||= !target.closest("[data-unguarded], [type=search]")));
  }
  // htmx may answer with a preview or a refusal, so only its redirect means that the form has gone.
  document.addEventListener("submit", (event) => (unsaved &&= event.target !== form || event.defaultPrevented));
  form.addEventListener("htmx:beforeOnLoad", ({ detail }) => (unsaved &&= !detail.xhr.getResponseHeader("HX-Redirect")));
  form.querySelector("[data-leaves]")?.addEventListener("click", () => (unsaved = false));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
}
