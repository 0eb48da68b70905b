// The tour's path, played from its legs. A frame is an array of d rows, each of m numbers.

const NEGLIGIBLE = 1e-9;
// Radians a second of a step from one plane to the next.
const STEP_SPEED = 2.5;
const REJOIN_SECONDS = 0.5;

const dot = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const transpose = (matrix) => matrix[0].map((_, j) => matrix.map((row) => row[j]));

function multiply(left, right) {
  const columns = transpose(right);
  return left.map((row) => columns.map((column) => dot(row, column)));
}

function orthonormalize(rows) {
  const basis = [];
  for (let row of rows) {
    for (const earlier of basis) {
      const overlap = dot(row, earlier);
      row = row.map((value, j) => value - overlap * earlier[j]);
    }
    const length = Math.hypot(...row) || 1;
    basis.push(row.map((value) => value / length));
  }
  return basis;
}

/** The frame at a distance from 0 to `path.length`. Each row turns at its own rate along a great circle. */
function frameAt(path, distance) {
  const index = Math.max(
    path.marks.findLastIndex((mark) => mark < distance),
    0,
  );
  const { turn, start, end, angles } = path.legs[index];
  const t = (distance - path.marks[index]) / Math.max(Math.hypot(...angles), NEGLIGIBLE);
  const rows = angles.map((angle, i) => {
    const share = (part) => (angle > NEGLIGIBLE ? Math.sin(part * angle) / Math.sin(angle) : part);
    return start[i].map((value, j) => share(1 - t) * value + share(t) * end[i][j]);
  });
  return multiply(turn, rows);
}

/** Where the tour is. A lap leaves the picture turned, and the next one goes on from there. */
class Playhead {
  constructor(path, { distance, turn, frame, speed }) {
    this.path = path;
    this.speed = speed;
    this.playing = false;
    this.turn = turn;
    this.seek(distance);
    if (frame) this.show(frame);
  }

  get moving() {
    return this.path.length > 0 && (this.playing || this.stepLeft !== 0);
  }

  /** The index of the plane last reached. */
  get plane() {
    return this.path.marks.findLastIndex((mark) => mark <= this.distance + NEGLIGIBLE);
  }

  seek(distance) {
    this.distance = clamp(distance, 0, this.path.length);
    this.stepLeft = 0;
    this.detour = null;
    this.advance(0);
  }

  /** Show a frame that need not be on the path. Moving on blends it back into the path. */
  show(frame) {
    this.frame = frame;
    this.stepLeft = 0;
    this.detour = { frame, share: 1 };
  }

  /** Run to the next plane, or with -1 to the one before, and pause. */
  step(direction) {
    const { marks, length } = this.path;
    if (length === 0) return;
    const from = (((this.distance + this.stepLeft) % length) + length) % length;
    const ahead = [-length, 0, length].flatMap((lap) => marks.map((mark) => direction * (mark + lap - from)));
    this.stepLeft +=
      direction * ahead.reduce((least, gap) => (gap > 1e-6 && gap < least ? gap : least), length);
    this.playing = false;
  }

  advance(distance) {
    const { length, holonomy } = this.path;
    this.distance += distance;
    for (; distance > 0 && length > 0 && this.distance >= length - NEGLIGIBLE; this.distance -= length) {
      this.turn = multiply(this.turn, holonomy);
    }
    for (; this.distance < -NEGLIGIBLE; this.distance += length) {
      this.turn = multiply(this.turn, transpose(holonomy));
    }
    this.frame = multiply(this.turn, frameAt(this.path, this.distance));
  }

  tick(seconds) {
    const stride = clamp(this.stepLeft, -STEP_SPEED * seconds, STEP_SPEED * seconds);
    this.stepLeft -= stride;
    this.advance(this.playing ? this.speed * seconds : stride);
    if (this.detour) this.rejoin(seconds);
  }

  rejoin(seconds) {
    const { frame } = this.detour;
    const share = (this.detour.share -= seconds / REJOIN_SECONDS);
    if (share <= 0 || !this.moving) {
      this.detour = null;
      return;
    }
    const blend = (row, i) => row.map((value, j) => value + share * (frame[i][j] - value));
    this.frame = orthonormalize(this.frame.map(blend));
  }
}
