// A setting that was changed but not yet read again must not seem to apply to the import.
document.addEventListener("change", ({ target }) => {
  const button = document.querySelector("#apply button");
  if (target.form?.id !== "reading" || !button) return;
  button.setAttribute("form", "reading");
  button.textContent = "Read it again this way";
});
