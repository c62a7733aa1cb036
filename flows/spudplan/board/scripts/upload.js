// Uploading a file: how it was understood, settling its columns, and trying it.

// As the server takes it: { name, table, settings }.
let upload = null;

function choice(options, chosen, onChange, attributes) {
  const select = element("select", attributes, ...options.map((one) => new Option(...one)));
  select.value = chosen;
  select.addEventListener("change", () => inTurn(() => onChange(select.value)));
  return select;
}

async function sendFile() {
  const [file] = byId("file").files;
  upload = null;
  byId("understood").replaceChildren();
  byId("holds").hidden = true;
  byId("try").disabled = Boolean(file);
  if (!file) return;
  if (file.size > DATA.mostBytes) {
    throw new Error(say("upload.too_large", { limit: number(DATA.mostBytes / 2 ** 20) }));
  }
  const query = new URLSearchParams({ name: file.name });
  upload = await request(`upload?${query}`, { method: "POST", body: file });
  const tables = [
    [say("upload.workbook"), ""],
    ...DATA.tables.map((name) => [tableName(name), name]),
  ];
  const holding = (table) => understand({ table: table || null, settings: {} });
  byId("holds").lastChild.replaceWith(choice(tables, upload.table ?? "", holding));
  byId("holds").hidden = !DATA.tables.length;
  await understand({});
}

const tableName = (name) => WORDS[`table.${name}`] ?? name;

async function understand(answers) {
  Object.assign(upload, answers);
  byId("try").disabled = true;
  const read = await call("understand", upload);
  const focused = document.activeElement.getAttribute("aria-label");
  const list = (lines, style) => element("ul", { lang: "en", class: style }, ...items(lines));
  const folded = (key, lines, open) => {
    const summary = element("summary", {}, say(key, { count: lines.length }));
    return lines.length
      ? element("details", open ? { open: "" } : {}, summary, list(lines, ""))
      : "";
  };
  const files = read.replaced.join(", ");
  byId("understood").replaceChildren(
    element("p", {}, say(files ? "upload.replaces" : "upload.adds", { files, file: read.file })),
    ...read.tables.flatMap((table) => tableParts(table, read.own)),
    ...Object.entries(read.dialects).map(dialectChoice),
    read.problems.length ? element("h3", {}, say("upload.problems")) : "",
    list(read.problems, "error"),
    folded("upload.warnings", read.warnings, true),
    folded("upload.notes", read.notes, false),
  );
  byId("try").disabled = read.problems.length > 0;
  const selects = [...byId("understood").querySelectorAll("select")];
  selects.find((one) => one.getAttribute("aria-label") === focused)?.focus();
}

const settle = (settings) => understand({ settings: { ...upload.settings, ...settings } });

function tableParts({ table, source, rows, columns, fields, missing }, own) {
  const options = fields.map(({ name, kind }) => [`${name} (${say(`holds.${kind}`)})`, name]);
  // The column's old meaning is withdrawn, and one that is not used is noted as the planner's own.
  const readAs = ({ header, field: old }, field) => {
    const names = [header, `${table}.${header}`];
    const others = own.filter((name) => !names.includes(name));
    const settings = old ? { [`columns.${table}.${old}`]: "" } : {};
    if (field) settings[`columns.${table}.${field}`] = header;
    else others.push(names[1]);
    if (others.join() !== own.join()) settings["input.own"] = others;
    return settle(settings);
  };
  const meaning = (column) => {
    const unsettled = column.doubtful && !column.field ? [[say("upload.choose"), "?"]] : [];
    const unused = [say(column.rating ? "upload.rating" : "upload.unused"), ""];
    const chosen = column.field ?? (unsettled.length ? "?" : "");
    return choice([...unsettled, unused, ...options], chosen, (field) => readAs(column, field), {
      class: column.doubtful ? "doubtful" : "",
      "aria-label": `${tableName(table)}: ${column.header}`,
    });
  };
  const listed = figuresTable(columns, [
    textColumn("upload.column", (column) => column.header),
    textColumn("upload.values", (column) => column.values.join(" · ")),
    textColumn("upload.read_as", meaning),
  ]);
  return [
    element("h3", {}, say("upload.table", { table: tableName(table), source, rows: number(rows) })),
    missing.length ? element("p", {}, say("upload.missing", { names: missing.join(", ") })) : "",
    columns.length ? element("div", { class: "scrolls" }, listed) : "",
  ];
}

function dialectChoice([setting, values]) {
  const question = say(`dialect.${setting}`);
  const options = values.map((value) => [say(`dialect.${value}`), value]);
  const answer = (value) => settle({ [setting]: value });
  const select = choice(options, upload.settings[setting] ?? "", answer, {
    "aria-label": question,
  });
  return element("label", { class: "controls" }, question, select);
}

async function tryCampaign() {
  const found = await runJob("try", { upload, as_of: byId("as-of").value || null });
  if (found) location.assign(planAddress({ run: found.run, plan: 1 }));
}
