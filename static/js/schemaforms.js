// Keeps a generated form's folds and focus as its rows change, and tells previews when to redraw.

(() => {
  const changed = () => document.body.dispatchEvent(new CustomEvent("schema:changed"));
  const isForm = (element) => element.matches?.(".schema-form");
  let unfolded = [];

  document.addEventListener("input", ({ target }) => {
    if (target.closest(".schema-form") && target.name && target.type !== "file") changed();
  });

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!isForm(detail.target)) return;
    // Cards are numbered afresh as rows come and go, so the server says which of them is open.
    const folds = detail.target.querySelectorAll(".advanced[open], .show-extra:checked");
    unfolded = [...folds].map(({ id }) => id);
  });

  document.addEventListener("htmx:afterSettle", ({ target }) => {
    if (!isForm(target)) return;
    for (const fold of unfolded.map((id) => document.getElementById(id))) {
      if (fold) fold[fold.matches(".advanced") ? "open" : "checked"] = true;
    }
    if (target.dataset.focus) document.getElementById(target.dataset.focus)?.focus();
    changed();
  });

  (document.querySelector(".schema-form [aria-invalid]") ?? document.querySelector(".schema-form > .notice"))?.focus();
})();
