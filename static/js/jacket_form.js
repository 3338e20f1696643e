// Marks the values that are still the template's. The preview's answer says which they are.

(() => {
  const form = document.querySelector(".jacket-form");

  function mark() {
    const assumed = new Set(form.querySelector("[data-assumed]")?.dataset.assumed.split(" "));
    for (const input of form.querySelectorAll(".schema-form :is(input:not([type=hidden]), select)")) {
      if (input.classList.toggle("assumed", assumed.has(input.name))) input.title = "Assumed: the template’s value";
      else input.removeAttribute("title");
    }
  }

  form.addEventListener("htmx:afterSettle", mark);
  form.addEventListener("change", ({ target }) => {
    if (target.name === "confirm") document.body.dispatchEvent(new CustomEvent("schema:changed"));
  });
})();
