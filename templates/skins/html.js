const folds = [...document.querySelectorAll(".solution details")];
const [practise, reveal] = document.querySelectorAll("nav button");

function setPractising(on) {
  document.body.classList.toggle("practising", on);
  for (const fold of folds) fold.open = !on;
  practise.hidden = on;
  reveal.hidden = !on;
}

document.querySelector("nav").hidden = !document.querySelector(".solution .step");
practise.onclick = () => setPractising(true);
reveal.onclick = () => setPractising(false);
if (location.hash === "#practise") setPractising(true);

// Paper shows everything, also in browsers whose style sheets cannot open a fold.
let folded = [];
addEventListener("beforeprint", () => {
  folded = folds.filter((fold) => !fold.open);
  for (const fold of folded) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of folded) fold.open = false;
});
