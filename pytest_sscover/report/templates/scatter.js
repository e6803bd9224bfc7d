"use strict";
for (const figure of document.querySelectorAll(".scatter")) {
  const axes = JSON.parse(figure.dataset.axes);
  const points = [...figure.querySelectorAll("circle")];

  function chosen(direction) {
    const select = figure.querySelector(`select[name=${direction}]`);
    const [, places, wrong] = axes[select.selectedIndex];
    figure.querySelector(`tspan.${direction}`).textContent = select.value;
    return { places, wrong: new Set(wrong) };
  }

  function draw() {
    const [across, up] = ["across", "up"].map(chosen);
    points.forEach((point, index) => {
      point.setAttribute("cx", across.places[index]);
      point.setAttribute("cy", -up.places[index]);
      point.classList.toggle("wrong", across.wrong.has(index) || up.wrong.has(index));
    });
  }

  figure.addEventListener("change", draw);
  window.addEventListener("pageshow", draw); // a browser may restore an earlier choice
}
