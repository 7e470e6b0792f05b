// Checks answers and opens hints without leaving the page. Without this, the same form reloads it.
(() => {
  const form = document.getElementById("answers");
  const announcement = document.getElementById("announcement");

  form.addEventListener("input", ({ target }) => {
    document.getElementById(`verdict-${target.name}`)?.replaceChildren();
  });

  function swap(fresh) {
    const typed = [...form.querySelectorAll(".steps input")].map((box) => [box.id, box.value]);
    for (const part of fresh.querySelectorAll("[data-swap]:not([data-swap] *)")) {
      document.getElementById(part.id)?.replaceWith(part);
    }
    for (const [id, value] of typed) document.getElementById(id).value = value;
    form.dispatchEvent(new Event("swapped"));
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const { submitter } = event;
    const focused = document.activeElement.id;
    const sent = new URLSearchParams(new FormData(form));
    sent.set("action", submitter?.value ?? "check");
    let fresh;
    try {
      const response = await fetch(location.pathname, { method: "POST", body: sent });
      fresh = new DOMParser().parseFromString(await response.text(), "text/html");
      if (!response.ok) throw new RangeError(fresh.querySelector("main p")?.textContent);
    } catch (error) {
      const status = document.getElementById("saving");
      status.textContent = error instanceof RangeError ? error.message : "No connection. Try again.";
      status.classList.add("trouble");
      return;
    }
    swap(fresh);
    const hint = submitter?.id.match(/^hint-(\d+)$/);
    const place = hint ? `step-${hint[1]}` : submitter?.id === "mark-diagram" ? "diagram-result" : focused;
    const shown = document.getElementById(place);
    shown?.focus({ preventScroll: !hint });
    const near = shown?.closest("li, .part") ?? form;
    const said = [...near.querySelectorAll(".verdict")].map((each) => each.textContent).join(" ");
    announcement.textContent = hint ? "" : `${said} ${document.getElementById("score").textContent}`;
  });
})();
