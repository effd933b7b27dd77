// Names go where they cover no place and no other name. Zooming in makes room for more.
const LABEL_HEIGHT = 13;
const CELL = 48;
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [1, 1], [-1, -1], [-1, 1]];
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** Boxes on the screen, found by the cells that they touch. */
class Crowd {
  cells = new Map();

  *cellsOf({ x, y, width, height }) {
    for (let column = Math.floor(x / CELL); column * CELL <= x + width; column++) {
      for (let row = Math.floor(y / CELL); row * CELL <= y + height; row++) {
        const key = column * 4096 + row;
        yield this.cells.get(key) ?? this.cells.set(key, []).get(key);
      }
    }
  }

  add(box) {
    for (const cell of this.cellsOf(box)) cell.push(box);
  }

  hits(box) {
    for (const cell of this.cellsOf(box)) if (cell.some((other) => overlap(box, other))) return true;
    return false;
  }
}

/** Each mark has x, y, a radius, and the width of its text: 0 for one that gets no name. */
function placeLabels(marks, obstacles, frame, clearance) {
  const crowd = new Crowd();
  obstacles.forEach((box) => crowd.add(box));
  for (const { x, y, radius } of marks) crowd.add({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius });
  return marks.flatMap((mark) => {
    const [width, height, gaps] = [mark.width, LABEL_HEIGHT, [Math.max(mark.radius + 2, clearance), mark.radius + 2]];
    if (!width) return [];
    const box = gaps
      .flatMap((gap) => SIDES.map((side) => [...side, gap]))
      .map(([across, down, gap]) => ({
        x: mark.x + across * (gap + width / 2) - width / 2,
        y: mark.y + down * (height / 2 + (across ? 2 : gap)) - height / 2,
        width,
        height,
      }))
      .find((b) => b.x > 0 && b.y > 0 && b.x + width < frame.width && b.y + height < frame.height && !crowd.hits(b));
    if (!box) return [];
    crowd.add({ ...box, x: box.x - 2, width: width + 4 });
    return [{ ...box, place: mark.place, text: mark.text }];
  });
}
