// From what is chosen to plotly's traces. Coordinates are centred, in units of the model's extent.

// Okabe and Ito's colours, as in the workbook.
const [BLUE, ORANGE, VERMILION, GREEN, PURPLE] = ["#0072B2", "#E69F00", "#D55E00", "#009E73", "#A4508B"];
const [INK, GREY] = ["#222222", "#A0A0A0"];
const WEIGHT = members.length > 2000 ? 0.5 : members.length > 300 ? 0.7 : 1;
const THICKER = model.isFlat ? 1 : 2; // plotly draws lines in space at half their width

function trace(points, rest) {
  const [x, y, z] = [0, 1, 2].map((axis) => points.map((p) => p && (p[axis] - size[axis] / 2) / model.extent));
  return { ...(model.isFlat ? { type: "scatter", x, y } : { type: "scatter3d", x, y, z }), hoverinfo: "skip", ...rest };
}

// One trace for many paths, with gaps between: a trace for each would be too slow.
function lines(name, paths, color, width, dash = "solid") {
  const line = { color, dash, width: Math.max(1, width) * THICKER, simplify: false };
  return trace(paths.flatMap((path) => [...path, null]), { mode: "lines", name, line });
}

// Plotly reads some markup in its labels.
function texts(points, labels, color) {
  const text = labels.map((label) => label.replaceAll("&", "&amp;").replaceAll("<", "&lt;"));
  return trace(points, { mode: "text", text, textposition: "middle center", textfont: { color, size: 12 } });
}

const strokesOf = (array) => range(array.length / 6).map((n) => [pointAt(array, 2 * n), pointAt(array, 2 * n + 1)]);

function overlaid(overlays, color, width) {
  return (overlays ?? []).flatMap(({ name, strokes, places, values }) => [
    lines(name, strokesOf(strokes), color, width * WEIGHT),
    texts(range(values.length).map((n) => pointAt(places, n)), Array.from(values, (v) => figure(v, 3)), color),
  ]);
}

// A band is a name, a colour, a width, a test of a member, and perhaps a dash. The first that fits is a member's.
function forceBands({ forces, slack }) {
  const bands = [["Slack", GREY, 1.5, (m) => slack?.[m], "dash"]];
  for (const [sign, word, colours] of [
    [1, "Tension", ["#003F6B", BLUE, "#7DBDE8"]],
    [-1, "Compression", ["#9C3D00", "#E07B00", "#F2C469"]],
  ]) {
    const most = forces.reduce((found, force) => Math.max(found, sign * force), 0);
    colours.forEach((colour, step) => {
      const [low, high] = [(most * (2 - step)) / 3, (most * (3 - step)) / 3];
      const name = `${word} ${figure(low, 3)} to ${figure(high, 3)}`;
      bands.push([name, colour, 4 - step, (m) => sign * forces[m] > low]);
    });
  }
  return [...bands, ["Zero", GREY, 1.5, () => true]];
}

function utilisationBands({ utilisation, failed, incomplete }) {
  return [
    ["Over 1: fails", VERMILION, 5, (m) => failed[m]],
    ["Not fully checked", GREY, 1.5, (m) => incomplete[m] || Number.isNaN(utilisation[m]), "dash"],
    ["0.8 to 1", ORANGE, 4, (m) => utilisation[m] > 0.8],
    ["0.5 to 0.8", PURPLE, 3, (m) => utilisation[m] > 0.5],
    ["Up to 0.5", BLUE, 2, () => true],
  ];
}

function coloured(paths, { state, colour }) {
  let bands = [["Members", BLUE, 2.5, () => true]];
  if (colour === "force") bands = forceBands(state);
  if (colour === "utilisation") bands = utilisationBands(model.checks);
  const sorted = bands.map(() => []);
  for (const member of members) sorted[bands.findIndex((band) => band[3](member))].push(member);
  return bands.map(([name, color, width, , dash], band) => ({
    ...lines(name, sorted[band].map((member) => paths[member]), color, width * WEIGHT, dash),
    ...(model.isFlat ? {} : pointable("member", sorted[band].flatMap((m) => Array(paths[m].length + 1).fill(m)))),
  }));
}

// What the pointer can find has a kind, and the index of each point's owner.
const pointable = (kind, customdata) => ({ hoverinfo: "none", customdata, meta: kind });

// In a plane, plotly finds points under the pointer and not lines, so each member has unseen points along it.
function spotsAlong(paths) {
  const count = Math.max(1, Math.min(25, Math.floor(30000 / members.length)));
  const spots = paths.flatMap((path) => range(count).map((n) => along(path, (n + 1) / (count + 1))));
  const owners = spots.map((_, n) => Math.floor(n / count));
  return trace(spots, { mode: "markers", marker: { opacity: 0, maxdisplayed: 1 }, ...pointable("member", owners) });
}

// A square is far fewer triangles than a circle.
function dots(points) {
  const few = { size: model.isFlat ? 6 : 2.5, color: INK };
  const many = model.isFlat ? { opacity: 0, maxdisplayed: 1 } : { size: 1, symbol: "square", color: GREY };
  return trace(points, { mode: "markers", marker: WEIGHT < 1 ? many : few, ...pointable("node", nodes) });
}

// A ring on the member as it is posed, just inside its hinged end.
function hinges(paths) {
  const centres = model.hinges.map(([member, end]) => {
    const [near, far] = end ? paths[member].slice(-2).reverse() : paths[member];
    return between(near, far, (0.5 * model.symbolSize) / Math.hypot(...plus(far, near, -1)));
  });
  const marker = { size: model.isFlat ? 8 : 4, color: INK, symbol: "circle-open" };
  return trace(centres, { mode: "markers", marker });
}

function triad() {
  const length = 0.05 * model.extent;
  const origin = [(model.isFlat ? -3 : -1.5) * length, -2 * length, 0];
  const axes = Object.values(model.axes);
  return [
    lines("", axes.map((axis) => [origin, plus(origin, axis, length)]), GREY, 1),
    texts(axes.map((axis) => plus(origin, axis, 1.3 * length)), Object.keys(model.axes), "#5F6B7A"),
  ];
}

function labelled({ points, paths }) {
  const raised = (point) => plus(point, model.isFlat ? [0.4, 0.5, 0] : [0, 0, 0.8], model.symbolSize);
  return [
    texts(paths.map((path) => raised(along(path, 0.4))), model.memberIds, BLUE),
    texts(points.map(raised), model.nodeIds, INK),
  ];
}

function highlighted({ points, paths }, { kind, index }) {
  const ring = { mode: "markers", marker: { size: model.isFlat ? 18 : 8, color: "#D4008F", symbol: "circle-open" } };
  if (kind === "node") return [trace([points[index]], ring)];
  return [lines("", [paths[index]], "#D4008F", 7), trace([along(paths[index], 0.5)], ring)];
}

function tracesOf(chosen) {
  const { state, scale } = chosen;
  const pose = posed(scale ? state.shape : null, scale);
  return [
    ...(scale ? [lines("As given", posed().paths, "#C8C8C8", WEIGHT)] : []),
    ...coloured(pose.paths, chosen),
    ...(chosen.supports ? [lines("Supports", strokesOf(model.supports), GREEN, 1.2), hinges(pose.paths)] : []),
    ...overlaid(chosen.loads ? state.loads : [], PURPLE, 1.4),
    ...overlaid(chosen.reactions ? state.reactions : [], "#00664A", 2),
    ...overlaid(state.diagrams?.filter(({ name }) => name === chosen.diagram), "#B0203A", 1),
    ...overlaid(state.spins, VERMILION, 2),
    ...(chosen.ids ? labelled(pose) : []),
    ...chosen.found.flatMap((found) => highlighted(pose, found)),
    ...triad(),
    ...(model.isFlat ? [spotsAlong(pose.paths)] : []),
    dots(pose.points),
  ].filter(({ x }) => x.length);
}
