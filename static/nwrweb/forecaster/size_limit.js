// Far past the limit the server would not read the request at all, and so could not name the cause.
document.addEventListener("input", ({ target }) => {
  if (!target.dataset.most) return;
  const over = new Blob([target.value]).size > Number(target.dataset.most);
  target.setCustomValidity(over ? "It is too large: over the limit of 1 MB." : "");
});
