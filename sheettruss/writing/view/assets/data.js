// The model and its states, as content.py wrote them. Arrays are flat, with three numbers to a point.

const byId = (id) => document.getElementById(id);
const range = (count) => Array.from({ length: count }, (_, index) => index);
const pointAt = (array, index) => [array[3 * index], array[3 * index + 1], array[3 * index + 2]];
const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
const between = (a, b, share) => plus(a, plus(b, a, -1), share);
const figure = (value, digits = 4) => String(Number(value.toPrecision(digits))).replace(/^-/, "−");

function unpacked(_, value) {
  if (typeof value?.float32 !== "string") return value;
  const text = atob(value.float32);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Float32Array(bytes.buffer);
}

// Users' text reaches the page only through here, as text nodes.
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const model = JSON.parse(byId("model-data").textContent, unpacked);
const states = JSON.parse(byId("states-data").textContent, unpacked);
const members = range(model.memberIds.length);
const nodes = range(model.nodeIds.length);
const endsOf = (member) => [model.ends[2 * member], model.ends[2 * member + 1]];
const size = [0, 1, 2].map((axis) => nodes.reduce((most, node) => Math.max(most, model.points[3 * node + axis]), 0));

// Where each node lies, and the path of each member, with the shape magnified by `scale`.
function posed(shape, scale) {
  const given = nodes.map((node) => pointAt(model.points, node));
  const points = shape ? given.map((point, node) => plus(point, pointAt(shape.moves, node), scale)) : given;
  const chords = members.map((member) => endsOf(member).map((node) => points[node]));
  if (!shape?.bends) return { points, paths: chords };
  const { members: owners, shares, offsets } = shape.bends;
  const steps = shares.length / owners.length;
  const paths = members.map(() => []);
  shares.forEach((share, index) => {
    const member = owners[Math.floor(index / steps)];
    paths[member].push(plus(between(...chords[member], share), pointAt(offsets, index), scale));
  });
  return { points, paths };
}

function along(path, share) {
  const place = share * (path.length - 1);
  const step = Math.floor(place);
  return between(path[step], path[step + 1], place - step);
}
