// A state graph, with a token that walks it.

/** @import {Columns, Drawing, Graph, Surface} from "./types.js" */
/** @typedef {(share: number) => [number, number]} Route */

import { shortened } from "./format.js";
import { drawArrowhead, drawSymbol } from "./symbols.js";

const MOST_EDGES = 150; // with more, only those that leave the token's node are drawn
const MOST_LABELLED_EDGES = 14;
const MOST_NAMED_NODES = 16;

/**
 * Place the nodes on an ellipse, and return the route between any two.
 * @param {Surface} surface
 * @param {number} size
 * @returns {(from: number, to: number) => Route}
 */
function routesOn({ box, theme: { em } }, size) {
  const [midX, midY] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
  const [wide, high] = [midX - box.left - 6.5 * em, midY - box.top - (size > 3 ? 2.4 : 1.6) * em];
  // The first node is on the left; three make a triangle that lies on its side.
  const angle = (/** @type {number} */ node) => Math.PI * (1 + (2 * node) / size);
  const [sideways, upright] = size === 3 ? [0.25 * wide, high / 0.866] : [0, high];
  const place = (/** @type {number} */ node) => [
    midX + sideways + wide * Math.cos(angle(node)),
    midY + upright * Math.sin(angle(node)),
  ];
  return (from, to) => {
    const [[x0, y0], [x1, y1]] = [place(from), place(to)];
    if (from === to) {
      const outward = x0 < midX ? -1 : 1;
      return (share) => [
        x0 + outward * 4.8 * em * Math.sin(Math.PI * share) ** 0.9,
        y0 - 0.95 * em * Math.sin(2 * Math.PI * share),
      ];
    }
    // Bowed to one side, so that the two directions between a pair stay apart.
    const bow = (4.4 * em) / Math.hypot(x1 - x0, y1 - y0);
    return (share) => [
      x0 + share * (x1 - x0) + bow * share * (1 - share) * (y1 - y0),
      y0 + share * (y1 - y0) - bow * share * (1 - share) * (x1 - x0),
    ];
  };
}

/**
 * @param {Surface} surface
 * @param {Route} route
 * @param {number} weight
 * @param {boolean} loops
 */
function drawEdge(surface, route, weight, loops) {
  const { context, theme } = surface;
  context.beginPath();
  for (let i = 0; i <= 30; i++) context.lineTo(...route(i / 30));
  context.lineWidth = (0.06 + 0.14 * weight) * theme.em;
  context.stroke();
  const [[x0, y0], [x1, y1]] = [0.69, 0.7].map((share) => route(share));
  if (!loops) drawArrowhead(surface, x1, y1, Math.atan2(y1 - y0, x1 - x0), 0.6 * theme.em);
}

/**
 * @param {Surface} surface
 * @param {[number, number]} at
 * @param {string} name
 * @param {boolean} occupied
 */
function drawNode({ context, theme: { em, font, colors } }, [x, y], name, occupied) {
  context.font = `600 ${em}px ${font}`;
  const height = (name ? 1.8 : 0.7) * em;
  const width = Math.max(height, name ? context.measureText(name).width + em : 0);
  context.beginPath();
  context.roundRect(x - width / 2, y - height / 2, width, height, height / 2);
  context.fillStyle = occupied ? colors.draws : colors.paper;
  context.strokeStyle = occupied ? colors.draws : colors.target;
  context.lineWidth = 0.11 * em;
  context.fill();
  context.stroke();
  context.fillStyle = occupied ? colors.paper : colors.ink;
  context.fillText(name, x, y);
}

/** @type {(mark: Graph, columns: Columns) => Drawing} */
export function graph(mark, columns) {
  const size = mark.names.length;
  const edges = [...columns[mark.edges]]
    .map((weight, index) => ({ weight, from: Math.floor(index / size), to: index % size }))
    .filter(({ weight }) => weight > 0);

  return {
    moves: ({ phase }) => phase === mark.move_phase,
    draw(surface, { step, phase, progress }) {
      const { context, theme } = surface;
      const route = routesOn(surface, size);
      const [from, to] = [columns[mark.visits][Math.max(0, step - 1)], columns[mark.visits][step]];
      const travelled = phase < mark.move_phase ? 0 : phase === mark.move_phase ? progress : 1;
      const shown = edges.filter((edge) => edges.length <= MOST_EDGES || edge.from === from);
      const colorOf = (/** @type {{from: number}} */ edge) =>
        edge.from === from && travelled < 1 ? theme.colors.proposal : theme.colors.muted;

      context.textAlign = "center";
      context.textBaseline = "middle";
      context.font = `${0.95 * theme.em}px ${theme.font}`;
      for (const edge of shown) {
        context.strokeStyle = colorOf(edge);
        drawEdge(surface, route(edge.from, edge.to), edge.weight, edge.from === edge.to);
      }
      for (const edge of edges.length <= MOST_LABELLED_EDGES ? edges : []) {
        const [x, y] = route(edge.from, edge.to)(edge.from === edge.to ? 0.5 : 0.42);
        const text = String(Number(edge.weight.toPrecision(3)));
        const width = context.measureText(text).width + 0.3 * theme.em;
        context.fillStyle = theme.colors.paper;
        context.fillRect(x - width / 2, y - 0.55 * theme.em, width, 1.1 * theme.em);
        context.fillStyle = colorOf(edge);
        context.fillText(text, x, y);
      }
      context.fillStyle = theme.colors.draws;
      drawSymbol(surface, "dot", ...route(from, to)(travelled), 0.5 * theme.em);
      mark.names.forEach((name, node) => {
        const occupied = (travelled === 0 && node === from) || (travelled === 1 && node === to);
        const text = size <= MOST_NAMED_NODES || occupied ? shortened(name, 9) : "";
        drawNode(surface, route(node, node)(0), text, occupied);
      });
    },
  };
}
