// Sends each form once, with a CSRF token that still works after logging in again in another tab.
const DOUBLE_CLICK_MS = 2000;
const sent = new WeakMap();

export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb === "get") return;
  detail.headers["X-CSRFToken"] = csrfToken();
  detail.formData.delete("csrfmiddlewaretoken");
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  const token = form.elements.csrfmiddlewaretoken;
  if (event.defaultPrevented || !token) return;
  const last = sent.get(form);
  if (last?.submitter === event.submitter && event.timeStamp - last.timeStamp < DOUBLE_CLICK_MS) {
    return event.preventDefault();
  }
  sent.set(form, event);
  token.value = csrfToken() || token.value;
});

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-ticks-all]")) return;
  for (const box of target.form.elements) {
    if (box.name === target.dataset.ticksAll && !box.disabled) box.checked = target.checked;
  }
});

// Typing in a time field removes its error, which was about the old text.
document.addEventListener("input", ({ target }) => {
  if (!target.matches("input.time")) return;
  target.removeAttribute("aria-invalid");
  document.getElementById(`${target.id}_error`)?.remove();
});

// For a notice outside any live region, which goes once its button has worked.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) detail.elt.closest("[data-goes-when-done]")?.remove();
});
