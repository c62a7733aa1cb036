// Tables of figures. A column is { key of its heading, cell(row), class, unit }.

const textColumn = (key, cell) => ({ key, cell, class: "text" });
const figureColumn = (key, cell, unit) => ({ key, cell, unit, class: "" });

function figuresTable(rows, columns) {
  const head = columns.map(({ key, class: style, unit }) =>
    element(
      "th",
      { scope: "col", class: style },
      key ? say(key) : "",
      unit ? element("small", {}, unit) : "",
    ),
  );
  const cells = (row) =>
    columns.map((column) => element("td", { class: column.class }, column.cell(row)));
  return element(
    "table",
    { class: "figures" },
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...cells(row)))),
  );
}

// Fills a section with the first rows, and a button for more.
function fillList(id, rows, columns, shown = 10) {
  const list = byId(id).querySelector(".list");
  if (!rows.length) return list.replaceChildren(element("p", {}, say(`${id}.none`)));
  list.replaceChildren(figuresTable(rows.slice(0, shown), columns));
  if (rows.length <= shown) return;
  const showMore = () => {
    fillList(id, rows, columns, 5 * shown);
    list.querySelector("tbody").rows[shown].querySelector("button")?.focus();
  };
  const count = say("control.first", { shown: number(shown), count: number(rows.length) });
  list.append(
    element(
      "p",
      { class: "note" },
      count,
      " ",
      button(say("control.more"), showMore, { class: "link screen-only" }),
    ),
  );
}
