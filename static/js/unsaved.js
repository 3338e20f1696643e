// Asks before leaving a form marked data-unsaved with changes in it.

(() => {
  const form = document.querySelector("form[data-unsaved]");
  document.body.addEventListener("schema:changed", () => (form.dataset.unsaved = "yes"));
  form.addEventListener("submit", (event) => event.defaultPrevented || (form.dataset.unsaved = ""));
  addEventListener("beforeunload", (event) => form.dataset.unsaved && event.preventDefault());
})();
