// From the spec's space to the drawing's, by parallel projection.

import { add, type Box, byAxis, dot, middle, norm, type Vector } from "../spec/vector";
import { times } from "../ui/math";

export const WIDTH = 640;

export type Spot = [x: number, y: number];

export interface Angles {
  /** Radians about y, and then above the horizon. Both are 0 in 2D. */
  turn: number;
  tilt: number;
}

export function cornersOf({ min, max }: Box): Vector[] {
  return times(8, (corner) => byAxis((axis) => (corner & (1 << axis) ? max : min)[axis]));
}

export class Camera {
  /** A unit vector towards the viewer. */
  readonly toward: Vector;
  /** Drawing units for each unit of length. */
  readonly scale: number;
  private readonly right: Vector;
  private readonly up: Vector;
  private readonly center: Vector;

  constructor(
    box: Box,
    { turn, tilt }: Angles,
    readonly height: number,
    margin: number,
  ) {
    const { sin, cos } = Math;
    this.right = [cos(turn), 0, -sin(turn)];
    this.up = [-sin(tilt) * sin(turn), cos(tilt), -sin(tilt) * cos(turn)];
    this.toward = [cos(tilt) * sin(turn), sin(tilt), cos(tilt) * cos(turn)];
    this.center = middle(box);
    const reach = (direction: Vector) =>
      2 * Math.max(...cornersOf(box).map((corner) => dot(add(corner, this.center, -1), direction)));
    this.scale = Math.min(
      (WIDTH - 2 * margin) / reach(this.right),
      (height - 2 * margin) / reach(this.up),
    );
  }

  spot(point: Vector): Spot {
    const offset = add(point, this.center, -1);
    const round = (value: number) => Math.round(10 * value) / 10;
    return [
      round(WIDTH / 2 + this.scale * dot(offset, this.right)),
      round(this.height / 2 - this.scale * dot(offset, this.up)),
    ];
  }

  /** Greater for what is nearer. */
  nearness(points: Vector[]): number {
    return points.reduce((sum, point) => sum + dot(point, this.toward), 0) / points.length;
  }

  line(points: Vector[]): string {
    return points.length > 0 ? `M${points.map((point) => this.spot(point)).join("L")}` : "";
  }

  loop(points: Vector[]): string {
    return points.length > 0 ? `${this.line(points)}Z` : "";
  }

  /** A path that a round pen draws as dots. */
  dots(points: Vector[]): string {
    return points.map((point) => `M${this.spot(point)}h0`).join("");
  }

  /** `point`, moved along `direction` by a length in drawing units. */
  moved(point: Vector, direction: Vector, length: number): Vector {
    return add(point, direction, length / this.scale / (norm(direction) || 1));
  }

  /** An arrow through these points. */
  arrow(points: Vector[]): string {
    const [[x0, y0] = [0, 0], [x, y] = [0, 0]] = points.slice(-2).map((point) => this.spot(point));
    const angle = Math.atan2(y - y0, x - x0);
    const barb = (side: number) => [x - 6 * Math.cos(angle + side), y - 6 * Math.sin(angle + side)];
    return `${this.line(points)}M${barb(0.5)}L${x},${y}L${barb(-0.5)}`;
  }
}
