// The panel, the camera, and drawing again when either changes.

const MOST_IDS = 1000; // members
const REACH = 2; // of the scene from its centre, in extents: plotly cuts off whatever lies outside
const plot = byId("plot");
const currentState = () => states[byId("state").value] ?? {};

// The direction from which each camera looks.
const [ACROSS, DEEP, UP] = [0, 1, 2].map((n) => Object.keys(model.axes).find((name) => model.axes[name][n]));
const CAMERAS = model.isFlat
  ? { Fit: null }
  : { "3D": [0.55, -0.72, 0.42], Plan: [0, -1e-4, 1], [`${ACROSS}–${UP}`]: [0, -1, 0], [`${DEEP}–${UP}`]: [1, 0, 0] };

function flatLayout() {
  const span = (axis) => [-1, 1].map((side) => side * (size[axis] / model.extent / 2 + 0.18));
  return {
    dragmode: "pan",
    xaxis: { visible: false, range: span(0) },
    yaxis: { visible: false, range: span(1), scaleanchor: "x" },
  };
}

function spaceLayout([x, y, z]) {
  const level = Math.hypot(x, y);
  const seen = (line) => line.reduce((sum, part, n) => sum + (Math.abs(part) * size[n]) / model.extent, 0) + 0.36;
  const [width, height] = [seen([y / level, x / level, 0]), seen([(z * x) / level, (z * y) / level, level])];
  // Plotly's parallel projection shows two units of height, and zooms by the size of the scene.
  const side = 4 * REACH * Math.min(1 / height, plot.clientWidth / plot.clientHeight / width);
  const axis = () => ({ visible: false, showspikes: false, range: [-REACH, REACH] });
  const eye = xyzOf([x, y, z].map((part) => DISTANCE * part));
  return {
    scene: {
      xaxis: axis(),
      yaxis: axis(),
      zaxis: axis(),
      dragmode: false,
      aspectmode: "manual",
      aspectratio: { x: side, y: side, z: side },
      camera: { eye, center: { x: 0, y: 0, z: 0 }, up: { x: 0, y: 0, z: 1 }, projection: { type: "orthographic" } },
    },
  };
}

function layoutFrom(direction) {
  const common = { margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, hovermode: "closest" };
  return { ...common, ...(model.isFlat ? flatLayout() : spaceLayout(direction)) };
}

function offer(id, isOffered) {
  byId(id).closest("label").hidden = !isOffered;
}

// Reads the panel, and leaves on it only what this state has.
function choices() {
  const state = currentState();
  const colours = { force: state.forces, utilisation: !state.isMode && model.checks, plain: true };
  const diagrams = (state.diagrams ?? []).map(({ name }) => name);
  for (const option of byId("colour").options) option.disabled = !colours[option.value];
  const diagram = diagrams.includes(wantedDiagram) ? wantedDiagram : "";
  byId("diagram").replaceChildren(new Option("None", ""), ...diagrams.map((name) => new Option(name)));
  byId("diagram").value = diagram;

  const isMoved = Boolean(state.shape) && (state.isMode || byId("deformed").checked);
  const scale = isMoved ? Number((state.shape.scale * 10 ** byId("scale").value).toPrecision(2)) : 0;
  byId("magnified").value = isMoved ? `× ${figure(scale)}` : "";
  offer("colour", colours.force || colours.utilisation);
  offer("diagram", diagrams.length);
  offer("deformed", state.shape && !state.isMode);
  offer("scale", isMoved);
  offer("loads", state.loads);
  offer("reactions", state.reactions);
  offer("ids", members.length <= MOST_IDS);
  const ticks = ["supports", "loads", "reactions", "ids"].map((id) => [id, byId(id).checked]);
  const colour = colours[byId("colour").value] ? byId("colour").value : "plain";
  return { state, scale, diagram, colour, found: named(byId("find").value.trim()), ...Object.fromEntries(ticks) };
}

function named(id) {
  const search = (kind, ids) => {
    const index = ids.includes(id) ? ids.indexOf(id) : ids.findIndex((own) => own.toLowerCase() === id.toLowerCase());
    return { kind, index };
  };
  return id ? [search("member", model.memberIds), search("node", model.nodeIds)].filter(({ index }) => index >= 0) : [];
}

function showLegend(traces, { state, colour }) {
  const heading = { force: state.forceName, utilisation: "Utilisation, worst case" }[colour] ?? "";
  const entries = traces.filter(({ name }) => name).map(({ name, line }) => {
    const swatch = element("i");
    swatch.style.borderTop = `${Math.ceil(line.width / THICKER)}px ${line.dash === "dash" ? "dashed" : "solid"} ${line.color}`;
    return element("div", swatch, name);
  });
  byId("legend").replaceChildren(element("b", heading), ...entries);
}

// Plotly keeps the user's turning and zooming in the layout that it was given.
function draw(layout = plot.layout) {
  const chosen = choices();
  const traces = tracesOf(chosen);
  const isMissing = byId("find").value.trim() && !chosen.found.length;
  const tables = chosen.found.map((subject) => tableOf(subject, chosen.state));
  byId("found").replaceChildren(...(isMissing ? ["No member or node has that id."] : tables));
  byId("note").textContent = chosen.state.note ?? "";
  byId("tip").hidden = true;
  showLegend(traces, chosen);
  const modeBarButtons = [[...(model.isFlat ? ["pan2d", "zoom2d"] : []), "toImage"]];
  const config = { responsive: true, scrollZoom: model.isFlat, displaylogo: false, doubleClick: false, modeBarButtons };
  // At any other ratio plotly draws some text at half its size, and has four times the pixels to fill.
  return Plotly.react(plot, traces, layout, { ...config, plotGlPixelRatio: 1 });
}

// A large model takes longer to draw than a slider takes to move, so changes are gathered.
let pending = null;
function drawSoon() {
  pending ??= new Promise(requestAnimationFrame).then(() => {
    pending = null;
    return draw();
  });
}

let wantedDiagram = "";
function start() {
  for (const label of new Set(states.map(({ group }) => group))) {
    const options = states.flatMap(({ name, group }, index) => (group === label ? [new Option(name, index)] : []));
    byId("state").append(Object.assign(element("optgroup", ...options), { label }));
  }
  byId("state").value = states[model.firstState]?.forces ? model.firstState : 0;
  for (const [name, direction] of Object.entries(CAMERAS)) {
    const onclick = () => draw(layoutFrom(direction));
    byId("cameras").append(Object.assign(element("button", name), { type: "button", onclick }));
  }
  const dragging = model.isFlat ? "Drag to move" : "Drag to turn, right-drag to move";
  byId("help").textContent = `${dragging}, scroll to zoom. Point at a member or a node for its figures.`;
  byId("controls").onsubmit = (event) => event.preventDefault();
  byId("controls").oninput = ({ target }) => {
    if (target.id === "diagram") wantedDiagram = target.value;
    drawSoon();
  };
  if (!model.isFlat) followDrags(plot);
  return draw(layoutFrom(Object.values(CAMERAS)[0])).then(() => followPointer(plot, currentState));
}

const started = start();
