import { asNumber, isObject, type Json } from "../spec/json";
import { add, along, asVector, cross, scaled, unit, type Vector, ZERO } from "../spec/vector";

/** Where a family of fibres points at `point`: one way everywhere, or winding about an axis. */
export function fiberDirection(direction: Json | undefined, point: Vector): Vector {
  if (!isObject(direction)) return asVector(direction) ?? ZERO;
  const axis = unit(asVector(direction.axis) ?? along(2));
  const hoop = unit(cross(axis, add(point, asVector(direction.center) ?? ZERO, -1)));
  const pitch = ((asNumber(direction.degrees) ?? 0) * Math.PI) / 180;
  return add(scaled(hoop, Math.cos(pitch)), axis, Math.sin(pitch));
}
