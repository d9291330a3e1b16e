// Turning, moving and zooming in space. Plotly's own drag carries on at the pointer's speed until the next frame,
// which throws a large model right over where frames are slow.

const TURN = 0.008; // radians for each pixel
const DISTANCE = 200; // of the eye: far enough to stay outside the model at the greatest zoom
const MOST_ZOOM = 1500;
const STEEPEST = Math.PI / 2 - 1e-4;
const vectorOf = ({ x, y, z }) => [x, y, z];
const xyzOf = ([x, y, z]) => ({ x, y, z });

function dragged(camera, across, down, isMove, pixel) {
  let center = vectorOf(camera.center);
  const [x, y, z] = plus(vectorOf(camera.eye), center, -1);
  let [bearing, rise] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
  const toward = (b, r) => [Math.cos(b) * Math.cos(r), Math.sin(b) * Math.cos(r), Math.sin(r)];
  if (isMove) {
    center = plus(center, toward(bearing + Math.PI / 2, 0), -across * pixel);
    center = plus(center, toward(bearing, rise + Math.PI / 2), down * pixel);
  } else {
    bearing -= across * TURN;
    rise = Math.max(-STEEPEST, Math.min(STEEPEST, rise + down * TURN));
  }
  const eye = plus(center, toward(bearing, rise), DISTANCE);
  return { ...camera, eye: xyzOf(eye), center: xyzOf(center), up: xyzOf([0, 0, 1]) };
}

// The scene grows about its own centre, so the camera moves to keep what is under the pointer there.
function zoom(plot, { clientX, clientY, deltaY }) {
  const { camera, aspectratio } = plot.layout.scene;
  const side = Math.max(1, Math.min(MOST_ZOOM, aspectratio.x * 1.15 ** -Math.sign(deltaY)));
  const growth = side / aspectratio.x - 1;
  const grown = (point) => xyzOf(plus(vectorOf(point), vectorOf(camera.center), growth));
  const { left, top, width, height } = plot.getBoundingClientRect();
  const [across, down] = [left + width / 2 - clientX, top + height / 2 - clientY];
  const carried = { ...camera, eye: grown(camera.eye), center: grown(camera.center) };
  const moved = dragged(carried, growth * across, growth * down, true, 2 / height);
  Plotly.relayout(plot, { "scene.camera": moved, "scene.aspectratio": xyzOf([side, side, side]) });
}

function followDrags(plot) {
  let start = null;
  const onWheel = (event) => {
    event.preventDefault();
    event.stopPropagation();
    zoom(plot, event);
  };
  plot.addEventListener("wheel", onWheel, { capture: true, passive: false });
  plot.addEventListener("contextmenu", (event) => event.preventDefault());
  plot.addEventListener("pointerdown", ({ clientX, clientY, button, shiftKey }) => {
    start = { clientX, clientY, isMove: button > 0 || shiftKey, camera: structuredClone(plot.layout.scene.camera) };
  });
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (start = null));
  addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!start) return;
    const [across, down] = [clientX - start.clientX, clientY - start.clientY];
    const camera = dragged(start.camera, across, down, start.isMove, 2 / plot.clientHeight);
    Plotly.relayout(plot, { "scene.camera": camera });
  });
}
