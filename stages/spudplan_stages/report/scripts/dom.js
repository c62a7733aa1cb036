// Building elements. Text only ever enters as text nodes, so no name can become markup.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function button(label, action, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", action);
  return node;
}

function signButton(sign, name, action) {
  const label = say(`control.${name}`);
  return button(sign, action, { title: label, "aria-label": label });
}

const detail = (key, text) => element("div", {}, element("span", {}, `${say(key)}: `), text);

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11px ${getComputedStyle(document.body).fontFamily}`;
const measured = new Map();

function textWidth(text) {
  if (!measured.has(text)) measured.set(text, ruler.measureText(text).width);
  return measured.get(text);
}

const tip = document.body.appendChild(
  element("div", { id: "tip", class: "screen-only", hidden: "" }),
);
const hideTip = () => (tip.hidden = true);
addEventListener("scroll", hideTip, true);

// Shows `content` beside the pointer, or with none hides the tip.
function showTip(event, content) {
  tip.hidden = !content;
  if (!content) return;
  tip.replaceChildren(...content);
  const beside = (pointer, size, room) =>
    Math.max(0, pointer + 16 + size > room ? pointer - 16 - size : pointer + 16);
  tip.style.left = "0";
  tip.style.left = `${beside(event.clientX, tip.offsetWidth, document.body.clientWidth)}px`;
  tip.style.top = `${beside(event.clientY, tip.offsetHeight, innerHeight)}px`;
}

function tipOnHover(node, content) {
  node.addEventListener("pointermove", (event) => showTip(event, content()));
  node.addEventListener("pointerleave", hideTip);
}

const onPaper = () => document.body.classList.contains("on-paper");

// Calls `draw` whenever the page gets another width: that of the window, or of the paper.
function onNewWidth(draw) {
  const main = document.querySelector("main");
  let width = main.clientWidth;
  let timer;
  const redraw = () => {
    width = main.clientWidth;
    draw();
  };
  addEventListener("resize", () => {
    clearTimeout(timer);
    timer = setTimeout(() => main.clientWidth !== width && redraw(), 150);
  });
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      document.body.classList.toggle("on-paper", event === "beforeprint");
      redraw();
    });
  }
}
