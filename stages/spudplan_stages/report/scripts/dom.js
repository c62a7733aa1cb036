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
