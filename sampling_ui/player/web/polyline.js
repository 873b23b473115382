const UNSEEN = 0.3; // pixels

/**
 * Return a path through the points, leaving out those that lie in line with their neighbours. A
 * curve has enough points for any spike, and each one makes it slower to draw.
 * @param {number} count
 * @param {(index: number) => [number, number]} pointAt
 */
export function pathThrough(count, pointAt) {
  const line = new Path2D();
  let [corner, last, heading] = /** @type {(number[] | null)[]} */ ([null, null, null]);
  let travelled = 0;
  for (let i = 0; i < count; i++) {
    const point = pointAt(i);
    if (Number.isNaN(point[0] + point[1])) continue;
    if (corner && last && heading) {
      const dx = point[0] - corner[0];
      const dy = point[1] - corner[1];
      const along = dx * heading[0] + dy * heading[1];
      // A stretch ends where the points stray from its first direction, or turn back.
      if (along >= travelled && Math.abs(dx * heading[1] - dy * heading[0]) < UNSEEN) {
        [last, travelled] = [point, along];
        continue;
      }
    }
    corner = last ?? point;
    line.lineTo(corner[0], corner[1]);
    travelled = Math.hypot(point[0] - corner[0], point[1] - corner[1]);
    heading = travelled
      ? [(point[0] - corner[0]) / travelled, (point[1] - corner[1]) / travelled]
      : null;
    last = point;
  }
  if (last) line.lineTo(last[0], last[1]);
  return line;
}
