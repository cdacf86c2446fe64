for (const table of document.querySelectorAll("table.steps")) {
  const rows = [...table.tBodies[0].rows];
  const bar = document.createElement("p");
  const status = document.createElement("span");
  let at = -1; // all the steps are shown
  const show = (step) => {
    at = step;
    rows.forEach((row, i) => {
      row.classList.toggle("later", at >= 0 && i > at);
      row.classList.toggle("current", i === at);
    });
    status.textContent = at < 0 ? `${rows.length} steps` : `Step ${at + 1} of ${rows.length}`;
  };
  const back = () => show(Math.max(0, at - 1));
  const next = () => show(Math.min(rows.length - 1, at + 1));
  for (const [label, action] of [["Back", back], ["Next", next], ["Show all", () => show(-1)]]) {
    const button = document.createElement("button");
    button.textContent = label;
    button.addEventListener("click", action);
    bar.append(button);
  }
  bar.addEventListener("keydown", (event) => ({ ArrowLeft: back, ArrowRight: next })[event.key]?.());
  bar.className = "stepper";
  status.setAttribute("aria-live", "polite");
  bar.append(status);
  table.parentElement.before(bar);
  show(-1);
}
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((d) => (d.open = true)));
