// The lecture view (?view=lecture) hides the prose; links between pages keep it on.
{
  const query = new URLSearchParams(location.search);
  const lecture = query.get("view") === "lecture";
  document.documentElement.classList.toggle("omrl-lecture", lecture);
  addEventListener("DOMContentLoaded", () => {
    if (lecture) {
      document.querySelectorAll('a[href$=".ipynb"]').forEach((a) => (a.search = "?view=lecture"));
    }
    const toggle = document.createElement("a");
    lecture ? query.delete("view") : query.set("view", "lecture");
    toggle.href = `?${query}`;
    toggle.className = "omrl-toggle";
    toggle.textContent = lecture ? "Reading view" : "Lecture view";
    document.querySelector("#rendered_cells")?.prepend(toggle);
  });
}
