// The scene as it arrives from Python. The fields are explained in player/marks.py and scene.py.

/**
 * @typedef {Float64Array | Float32Array | Uint32Array | Int16Array | Uint8Array} Column
 * @typedef {Record<string, Column>} Columns
 * @typedef {{kind: "array", type: "float64" | "float32" | "uint32" | "int16" | "uint8",
 *     offset: number, length: number}
 *   | {kind: "held", source: string, when: string, first: number}
 *   | {kind: "rownumbers", source: string, first: number}
 *   | {kind: "earlier", source: string} | {kind: "exponential", source: string}} Recipe
 * @typedef {{bounds: string, phase: number}} Beat
 * @typedef {{column: string, lag: number, beat: Beat | null}} At
 * @typedef {number | At} Value
 * @typedef {{column: string, equals: number}} When
 * @typedef {"dot" | "ring" | "check" | "cross" | "triangle"} Shape
 * @typedef {{origin: Value[], across: Value[], up: Value[]}} Basis
 *
 * @typedef {{color: string, phase: number | null, until: number | null, when: When | null,
 *   basis: Basis | null, at_once: boolean}} Common
 * @typedef {Common & {kind: "curve", x: string, y: string, shift: Value, stretch: Value,
 *   gain: Value, clip: [number, number] | null, fill: boolean, dashed: boolean,
 *   frames: boolean, from_log: boolean, power: Value}} Curve
 * @typedef {Common & {kind: "segment", x0: Value, y0: Value, x1: Value, y1: Value,
 *   dashed: boolean, head: boolean}} Segment
 * @typedef {Common & {kind: "arrow", x0: Value, x1: Value, y: Value}} Arrow
 * @typedef {Common & {kind: "point", x: Value, y: Value, shape: Shape, size: number,
 *   label: string, away_from: Value | null, origin: [Value, Value] | null}} Point
 * @typedef {Common & {kind: "band", x0: number, x1: number, heights: number[] | null}} Band
 * @typedef {Common & {kind: "rug", x: string, y: number, shape: Shape, count: number}} Rug
 * @typedef {Common & {kind: "histogram", series: string[], low: number, width: number,
 *   bins: number, burn_in: number, newest: string, weights: string | null, smooth: boolean,
 *   windowed: boolean}} Histogram
 * @typedef {Common & {kind: "trace", series: string[]}} Trace
 * @typedef {Common & {kind: "ribbon", low: string, high: string}} Ribbon
 * @typedef {Common & {kind: "cloud", x: string, y: string, shape: Shape, count: number,
 *   sizes: string | null, size: number}} Cloud
 * @typedef {Common & {kind: "note", lines: string[]}} Note
 * @typedef {Common & {kind: "swarm", x: string, y: string}} Swarm
 * @typedef {Common & {kind: "graph", names: string[], edges: string, visits: string,
 *   move_phase: number}} Graph
 * @typedef {Common & {kind: "field", x: string, y: string, bounds: number[], depths: number[],
 *   power: Value, clip: number[][] | null}} Field
 * @typedef {Common & {kind: "scatter", series: [string, string][], burn_in: number}} Scatter
 * @typedef {Common & {kind: "track", x: string, y: string, count: number, stairs: boolean}} Track
 * @typedef {Common & {kind: "outline", x: string, y: string, dashed: boolean,
 *   clip: number[][] | null}} Outline
 * @typedef {Common & {kind: "path", x: string, y: string, beat: Beat, shape: Shape, size: number,
 *   joined: boolean, back: string | null, tones: string | null, palette: string[]}} Path
 * @typedef {Curve | Segment | Arrow | Point | Band | Rug | Histogram | Trace | Ribbon | Cloud
 *   | Swarm | Graph | Field | Scatter | Track | Outline | Path | Note} Mark
 *
 * @typedef {{low: number, high: number, ticks: boolean, grows: boolean, drawn: boolean,
 *   names: string[], label: string}} Axis
 * @typedef {{heights: Axis, marks: Mark[]}} Margin
 * @typedef {{label: string, color: string, swatch: string}} Key
 * @typedef {{title: string, height: number, x: Axis, y: Axis, marks: Mark[], legend: Key[],
 *   beside: boolean, ratio: number | null, margins: Margin[], picks: string[]} & Staging} Panel
 * @typedef {{role?: "stage" | "strip", narrowGutter?: boolean}} Staging Added by stage.js.
 * @typedef {{name: string, value: At, decimals: number | null, from_log: boolean,
 *   offset: number, names: string[]}} Figure
 * @typedef {{kind: "line", rule: string, numbers: (string | Figure)[], color: string,
 *   when: When | null, faulty: boolean}} Line
 * @typedef {{kind: "gauge", threshold: At, value: At, threshold_label: string,
 *   value_label: string}} Gauge
 * @typedef {{text: string, color: string, when: When}} Verdict
 * @typedef {{name: string, rows: (Line | Gauge)[], heading: string, verdicts: Verdict[],
 *   length: number}} Phase
 * @typedef {{name: string, label: string, series: string[],
 *   statistic: "percent" | "mean" | "sd" | "correlation" | "latest", decimals: number | null,
 *   exact: string, second: string[], second_decimals: number | null, when: string | null}} Readout
 * @typedef {{title: string, readouts: Readout[], notes: string[]}} Lane
 * @typedef {{title: string, steps: number, burn_in: number, panels: Panel[], phases: Phase[],
 *   readouts: Readout[], headings: [string, string], lanes: Lane[]}} Scene
 * @typedef {{scene: Scene, run: string, cue: number, step: number | null, columns: Columns}} Payload
 * @typedef {(settings: Record<string, string>) => void} Picker
 * @typedef {{left: number, right: number, top: number, bottom: number}} Box
 */

/**
 * What to show now.
 * @typedef {object} Moment
 * @property {Columns} columns
 * @property {number} step 0 is the start, before any step.
 * @property {number} phase
 * @property {number} progress How far the phase's movements have come, from 0 to 1.
 * @property {boolean} close Whether the room is following single steps, rather than the whole run.
 * @property {number} recorded The last step that counts in the estimates.
 */

/**
 * Where and how a panel's marks are drawn. Lengths are in CSS pixels.
 * @typedef {object} Surface
 * @property {CanvasRenderingContext2D} context
 * @property {(x: number) => number} x
 * @property {(y: number) => number} y
 * @property {(x: number, y: number) => [number, number]} at A point, in the mark's basis if any.
 * @property {Box} box
 * @property {Box} framed Where the scene's own axes end. A plane that fills the window shows more.
 * @property {Theme} theme
 */

/**
 * @typedef {{em: number, font: string, colors: Record<string, string>}} Theme
 */

/**
 * Canvases that a mark leaves to the one that takes its place in the next run.
 * @typedef {{layer?: import("./layer.js").Layer, stipple?: import("./stipple.js").Stipple}} Spares
 */

/**
 * A mark, ready to draw. `extent` gives the y range that it would like, and `caption` a remark
 * for the panel's header.
 * @typedef {object} Drawing
 * @property {(surface: Surface, moment: Moment, entrance: number) => void} draw
 * @property {(moment: Moment, axis: Axis) => [number, number]} [extent]
 * @property {() => [number, number]} [breadth] The range of x that must not be cropped.
 * @property {(moment: Moment) => string} [caption]
 * @property {(moment: Moment) => boolean} [moves] Whether it moves in this phase, if not only as it appears.
 */

export {};
