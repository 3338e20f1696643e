// Behaviour that every page has.

// A live figure that failed to update must not pass for a current one.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) document.getElementById("offline").hidden = true;
});
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, () => (document.getElementById("offline").hidden = false));
}

// Leave empty filters out of the address, so that it stays short enough to share.
document.addEventListener("formdata", ({ target, formData }) => {
  if (target.method !== "get") return;
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
}, true);

// A button marked data-confirm asks before it sends its form.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
}, true);

// An assessment is a record, so a double click must not make two.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  if (Date.now() - (form.dataset.sentAt ?? 0) < 1000) event.preventDefault();
  else form.dataset.sentAt = Date.now();
});

document.querySelector(".notice.conflict, .field.invalid :is(input, select, textarea)")?.focus();
