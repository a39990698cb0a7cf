// The address holds the view. The server computes, formats and escapes; this only shows it.
"use strict";

const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
const here = () => location.pathname + location.search;
const narrow = matchMedia("(max-width: 760px)");
const GONE = "The explorer does not answer. Is eos-models explore still running?";

let loading = new AbortController();
let shown = here();
let inputsAtState = null; // Known from an answer, until something else is typed.

// Abandons the work in hand, and dims what is no longer the answer.
function begin() {
  loading.abort();
  loading = new AbortController();
  shown = here();
  for (const part of $$("#results, #results section")) part.ariaBusy = "true";
  return loading.signal;
}

function showProgress({ text, share }) {
  $("#progress").hidden = false;
  $("#progress span").textContent = text;
  if (share === null) $("progress").removeAttribute("value");
  else $("progress").value = share;
}

async function fetchPanel(name, signal) {
  try {
    const address = `/${document.body.dataset.view}/${name}${location.search}`;
    const reader = (await fetch(address, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = "", chunk; !(chunk = await reader.read()).done; ) {
      const lines = (rest + chunk.value).split("\n");
      rest = lines.pop();
      for (const news of lines.map((line) => JSON.parse(line))) {
        if (!("text" in news)) return news;
        if (!signal.aborted) showProgress(news);
      }
    }
  } catch (error) {
    if (!signal.aborted) console.warn(error);
  }
  return { error: GONE };
}

async function loadPanels(signal) {
  for (const [position, section] of $$("#results section").reverse().entries()) {
    const { html = "", error = "", inputs = inputsAtState } = await fetchPanel(section.id, signal);
    if (signal.aborted) return;
    const wasOpen = $("details", section)?.open;
    for (const plot of $$(".plot", section)) Plotly.purge(plot);
    section.innerHTML = html;
    if (position === 0) {
      $("#error").textContent = error;
      inputsAtState = inputs;
      const folded = $(".rest details");
      if ($$("[name]", folded).some(({ name }) => error.includes(name))) folded.open = true;
    } else if (error && !$("#error").textContent) {
      section.append(Object.assign(document.createElement("p"), { className: "warning", textContent: error }));
    }
    if (wasOpen && html) $("details", section).open = true;
    section.ariaBusy = "false";
    await Promise.all($$(".plot", section).map(draw));
    if (signal.aborted) return;
  }
  $("#progress").hidden = true;
  $("#results").ariaBusy = "false";
}

function submit() {
  const address = new URLSearchParams();
  for (const field of $$("form [name]")) {
    if (field.type === "checkbox" ? field.checked : field.value || !("optional" in field.dataset)) {
      address.append(field.name, field.value);
    }
  }
  // Without this, no tick at all would mean the default ones.
  for (const { name } of $$("form [type=checkbox]")) if (!address.has(name)) address.append(name, "");
  const target = `${location.pathname}?${address}`;
  if (target !== here()) history.pushState(null, "", target);
  else if ($("#results").ariaBusy === "true") return; // Enter is both a change and a submit.
  loadPanels(begin());
}

function setQuantity(row, name, value) {
  $("select", row).value = $("input", row).name = name;
  $("input", row).value = value;
}

async function draw(plot) {
  const { data, layout, click } = JSON.parse(plot.dataset.figure);
  if (narrow.matches) {
    layout.dragmode = false; // A finger scrolls the page.
    layout.font.size = 11;
    layout.xaxis.title.font.size = layout.yaxis.title.font.size = 12;
    layout.legend = { orientation: "h", x: 0, xref: "container", y: 0, yref: "container", yanchor: "bottom" };
    if (layout.showlegend) layout.height += 10 * data.filter((t) => t.name && t.showlegend !== false).length;
  }
  plot.style.height = `${layout.height}px`;
  await Plotly.newPlot(plot, data, layout, {
    responsive: true,
    displaylogo: false,
    doubleClick: false,
    showTips: false,
    modeBarButtons: [["toImage", "resetScale2d"]],
    toImageButtonOptions: { format: "svg", filename: `${document.body.dataset.view}-plot`, width: null, height: null },
  });
  plot.on?.("plotly_click", ({ points }) => points[0].customdata && location.assign(points[0].customdata));
  if (click.length) setStateOnClick(plot, click);
}

// Plotly reports a click only on a point of a trace.
function setStateOnClick(plot, inputs) {
  plot.classList.add("settable");
  plot.addEventListener("pointerdown", (down) => {
    if (down.button || !down.target.matches(".nsewdrag")) return;
    const box = down.target.getBoundingClientRect();
    const along = (axis, share) => axis.range[0] + share * (axis.range[1] - axis.range[0]);
    const x = along(plot.layout.xaxis, (down.clientX - box.left) / box.width);
    const y = along(plot.layout.yaxis, (box.bottom - down.clientY) / box.height);
    const over = new AbortController();
    addEventListener("pointercancel", () => over.abort(), { signal: over.signal });
    addEventListener("pointerup", (up) => {
      over.abort();
      if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 4) return;
      const rows = $$(".given:has([id^=state])");
      for (const extra of rows.splice(inputs.length)) extra.remove();
      inputs.forEach((input, i) => {
        setQuantity(rows[i], input.name, Number((input.x * x + input.y * y).toPrecision(4)) + input.unit);
      });
      inputsAtState = null;
      submit();
    }, { signal: over.signal });
  });
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});

document.addEventListener("change", ({ target }) => {
  if ("names" in target.dataset) {
    // Another quantity keeps the state, if there is one; else what was typed is meant for it.
    const value = inputsAtState ? (inputsAtState[target.value] ?? "") : target.nextElementSibling.value;
    setQuantity(target.parentElement, target.value, value);
  } else inputsAtState = null;
  if (target.form) submit();
});

document.addEventListener("click", async ({ target }) => {
  if (target.dataset?.tick) {
    for (const box of $$("input", target.closest("fieldset"))) box.checked = target.dataset.tick === "all";
    submit();
  } else if (target.matches("[data-copy]")) {
    await navigator.clipboard.writeText(target.previousElementSibling.textContent);
    target.textContent = "Copied";
  }
});

// The server fills in the form, so Back asks it again.
addEventListener("popstate", () => here() !== shown && location.reload());

function fitToScreen() {
  $(".rest").open = !narrow.matches;
  loadPanels(begin());
}
narrow.addEventListener("change", fitToScreen);
// A page that was left in the middle of its work may be brought back as it was.
addEventListener("pageshow", ({ persisted }) => persisted && fitToScreen());
fitToScreen();
