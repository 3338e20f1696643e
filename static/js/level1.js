// Reveals each question as the last is answered. The server walks the same trees, and has the last word.

const form = document.getElementById("level1");

function showPath(questionnaire) {
  const questions = [...questionnaire.querySelectorAll(".question")];
  const onPath = new Set();
  let outcome;
  for (let question = questions[0]; question; question = questions.find(({ dataset }) => dataset.id === outcome)) {
    onPath.add(question);
    outcome = question.dataset[question.querySelector(":checked")?.value];
  }
  for (const question of questions) question.hidden = !onPath.has(question);
  showRating(questionnaire, outcome);
}

function showRating(questionnaire, outcome) {
  const pick = questionnaire.querySelector("[data-pick] select");
  const ratings = [...pick.options].slice(1);
  const [low, high = low] = (outcome ?? "").split("..").map((name) => ratings.findIndex(({ value }) => value === name));
  ratings.forEach((option, place) => (option.disabled = place < low || place > high));
  if (pick.selectedOptions[0].disabled) pick.value = "";
  pick.closest("[data-pick]").hidden = low === high;

  const badge = questionnaire.querySelector("[data-rating]");
  badge.hidden = !outcome;
  if (outcome) badge.textContent = (pick.value ? pick.selectedOptions[0] : ratings[high]).text;
}

function refresh() {
  for (const part of form.querySelectorAll("[data-rate-by]")) part.hidden = part.dataset.rateBy !== form.elements.rate_by.value;
  form.querySelectorAll(".questionnaire").forEach(showPath);
}

if (form) {
  form.addEventListener("input", refresh);
  form.addEventListener("click", ({ target }) => {
    // The evidence is out of sight until it is wanted, and a hidden field cannot take its label's click.
    const reason = target.closest(".reason");
    reason?.classList.add("needs-reason");
    reason?.querySelector("input").focus();
    const score = target.dataset.fill && document.getElementById(target.dataset.fill);
    if (!score) return;
    score.value = target.value;
    score.dispatchEvent(new Event("input", { bubbles: true }));
  });
  refresh();
}
