// The figures of a member or a node, as a table.

function factsOf({ kind, index }, state) {
  const listed = (columns) =>
    Object.entries(columns)
      .filter(([, values]) => Number.isFinite(values?.[index]))
      .map(([name, values]) => [name, figure(values[index], name in model.nodeFigures ? 7 : 4)]);
  if (kind === "node") {
    const restraints = Object.entries(model.restraints[index] ?? {});
    return [...listed(model.nodeFigures), ...restraints, ...listed(state.nodeFigures ?? {})];
  }
  const { utilisation, failed, incomplete } = model.checks ?? {};
  return [
    ["Nodes", endsOf(index).map((node) => model.nodeIds[node]).join(" to ")],
    ["Section", model.sections[index]],
    ...listed({ ...model.memberFigures, [state.forceName]: state.forces, ...state.memberFigures }),
    ["State", state.slack?.[index] ? "Slack" : ""],
    ...listed({ "Utilisation, worst case": utilisation }),
    ["Check", failed?.[index] ? "Fails" : incomplete?.[index] ? "Not fully checked" : ""],
  ];
}

function tableOf(subject, state) {
  const { kind, index } = subject;
  const caption = kind === "node" ? `Node ${model.nodeIds[index]}` : `Member ${model.memberIds[index]}`;
  const facts = factsOf(subject, state).filter(([, text]) => text);
  const rows = facts.map(([name, text]) => element("tr", element("th", name), element("td", text)));
  return element("table", element("caption", caption), ...rows);
}

function followPointer(plot, currentState) {
  const tip = byId("tip");
  let pointer = [0, 0];
  const place = () => {
    tip.style.left = `${Math.max(0, Math.min(pointer[0] + 16, innerWidth - tip.offsetWidth))}px`;
    tip.style.top = `${Math.max(0, Math.min(pointer[1] + 16, innerHeight - tip.offsetHeight))}px`;
  };
  const move = (event) => {
    pointer = [event.clientX, event.clientY];
    place();
  };
  plot.addEventListener("pointermove", move, true);
  plot.addEventListener("pointerleave", () => (tip.hidden = true));
  plot.on("plotly_unhover", () => (tip.hidden = true));
  plot.on("plotly_hover", ({ points: [{ data, pointNumber }] }) => {
    const subject = { kind: data.meta, index: data.customdata[pointNumber] };
    tip.replaceChildren(tableOf(subject, currentState()));
    tip.hidden = false;
    place();
  });
}
