const parts = [...document.querySelectorAll("[data-start]")].map((element) => ({
  element,
  start: Number(element.dataset.start),
  end: Number(element.dataset.end),
}));

document.addEventListener("mouseover", ({ target }) => {
  const pointed = parts.find((part) => part.element === target);
  const scrolled = new Set([target.closest("section")]);
  for (const { element, start, end } of parts) {
    const isLit = pointed !== undefined && pointed.start <= start && end <= pointed.end;
    element.classList.toggle("lit", isLit);
    if (isLit && !scrolled.has(element.closest("section"))) {
      scrolled.add(element.closest("section"));
      element.scrollIntoView({ block: "nearest" });
    }
  }
});
