// The 3D view. This module and three.js are fetched only when a 3D job is shown.
import {
  Box3,
  Box3Helper,
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  DoubleSide,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Points,
  ShaderMaterial,
  SRGBColorSpace,
  Scene as ThreeScene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { along, type Box, byAxis, extent, middle, norm, planeAxes } from "../spec/vector";
import { createCanvas } from "../ui/figure";
import type { Size } from "../ui/hooks";
import { BACKDROP, type Scene, type Stage, type World } from "./stage";

const FIELD_OF_VIEW = 30;
const FIRST_DIRECTION = new Vector3(0.55, 0.42, 1).normalize();
/** In point spacings: balls of this radius hide what lies behind a lattice at rest. */
const POINT_RADIUS = 0.75;
const QUAD = [0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1];

/** Each point is one sprite, shaded as a ball, which is far cheaper than a ball of triangles. */
const BALLS = {
  vertexShader: `
    attribute vec4 tint;
    uniform float diameter;
    uniform vec4 cut;
    uniform float spacing;
    varying vec3 color;
    void main() {
      color = tint.rgb;
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      gl_PointSize = max(diameter * projectionMatrix[1][1] / gl_Position.w, 1.5);
      float inFront = dot(cut, vec4(position, 1.0)) * sign(dot(cut, vec4(cameraPosition, 1.0)));
      if (inFront > spacing) gl_Position = vec4(2.0, 2.0, 2.0, 1.0); // outside the view
    }`,
  fragmentShader: `
    varying vec3 color;
    void main() {
      vec2 across = vec2(2.0, -2.0) * (gl_PointCoord - 0.5);
      if (dot(across, across) > 1.0) discard;
      vec3 normal = vec3(across, sqrt(1.0 - dot(across, across)));
      float light = max(dot(normal, vec3(-0.35, 0.5, 0.79)), 0.0);
      gl_FragColor = vec4(color * (0.5 + 0.55 * light), 1.0);
    }`,
};

function attribute(values: number[], size: number): BufferAttribute {
  return new BufferAttribute(Float32Array.from(values), size);
}

function sliceGeometry({ box, normal }: NonNullable<Scene["flow"]>["layer"]): BufferGeometry {
  const [u] = planeAxes(normal);
  const corners = [0, 2, 4, 6, 8, 10].flatMap((at) =>
    byAxis((axis) => {
      const share = axis === normal ? 0.5 : (QUAD[axis === u ? at : at + 1] ?? 0);
      return box.min[axis] + share * extent(box)[axis];
    }),
  );
  return new BufferGeometry()
    .setAttribute("position", attribute(corners, 3))
    .setAttribute("uv", attribute(QUAD, 2));
}

export class OrbitStage implements Stage {
  private readonly renderer: WebGLRenderer;
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly controls: OrbitControls;
  private readonly space = new ThreeScene();
  /** `cut` is the plane of a cutaway, or zero. */
  private readonly uniforms = {
    diameter: { value: 1 },
    spacing: { value: 0 },
    cut: { value: [0, 0, 0, 0] },
  };
  private readonly points = new Points(
    new BufferGeometry(),
    new ShaderMaterial({ ...BALLS, uniforms: this.uniforms }),
  );
  private readonly slice = new Mesh(
    new BufferGeometry(),
    new MeshBasicMaterial({ side: DoubleSide, opacity: 0.88, depthWrite: false }),
  );
  private request = 0;

  constructor(
    canvas: HTMLCanvasElement,
    private readonly world: World,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor(BACKDROP);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => this.redraw());
    const { min, max } = world.domain;
    const edges = new Box3Helper(new Box3(new Vector3(...min), new Vector3(...max)), "#55657f");
    this.points.frustumCulled = false;
    this.slice.renderOrder = -1;
    this.uniforms.spacing.value = world.spacing;
    this.space.add(edges, this.points, this.slice);
    this.frame(world.domain);
  }

  show({ body, flow, cutaway }: Scene): void {
    this.release();
    // The slice lies behind a whole body, which keeps its true colours, and over a cut one.
    const cut = cutaway ? flow?.layer : undefined;
    Object.assign(this.slice.material, { transparent: !!cut, needsUpdate: true });
    this.uniforms.cut.value = cut
      ? [...along(cut.normal), -middle(cut.box)[cut.normal]]
      : [0, 0, 0, 0];
    this.points.visible = !!body;
    this.slice.visible = !!flow;
    if (body)
      this.points.geometry = new BufferGeometry()
        .setAttribute("position", new BufferAttribute(body.positions, 3))
        .setAttribute("tint", new BufferAttribute(new Uint8Array(body.colors.buffer), 4, true));
    if (flow) {
      const settings = { flipY: false, generateMipmaps: false, colorSpace: SRGBColorSpace };
      this.slice.geometry = sliceGeometry(flow.layer);
      this.slice.material.map = Object.assign(new CanvasTexture(flow.image), settings);
    }
    this.redraw();
  }

  resize({ width, height }: Size): void {
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.redraw();
  }

  frame(box: Box): void {
    const distance = norm(extent(box)) / 2 / Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    this.controls.target.set(...middle(box));
    this.camera.position.copy(this.controls.target).addScaledVector(FIRST_DIRECTION, distance);
    this.controls.update();
  }

  zoom(factor: number): void {
    this.camera.position.lerp(this.controls.target, 1 - 1 / factor);
    this.controls.update();
  }

  nudge(right: number, up: number): void {
    const { position, quaternion } = this.camera;
    const arm = position.clone().sub(this.controls.target);
    const step = new Vector3(right, up, 0)
      .applyQuaternion(quaternion)
      .setLength(0.15 * arm.length());
    position.copy(this.controls.target).add(step.add(arm).setLength(arm.length()));
    this.controls.update();
  }

  snapshot(width: number): HTMLCanvasElement {
    this.renderer.setPixelRatio(width / this.renderer.getSize(new Vector2()).x);
    this.draw();
    const { domElement } = this.renderer;
    const copy = createCanvas(domElement.width, domElement.height);
    copy.drawImage(domElement, 0, 0);
    this.renderer.setPixelRatio(devicePixelRatio);
    this.draw();
    return copy.canvas;
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    this.release();
    this.controls.dispose();
    this.renderer.dispose();
  }

  /** Frees the last frame's memory on the graphics card. */
  private release(): void {
    this.points.geometry.dispose();
    this.slice.geometry.dispose();
    this.slice.material.map?.dispose();
  }

  private redraw(): void {
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    const distance = this.controls.getDistance();
    this.camera.near = distance / 50;
    this.camera.far = distance + 2 * norm(extent(this.world.domain));
    this.camera.updateProjectionMatrix();
    this.uniforms.diameter.value =
      POINT_RADIUS * this.world.spacing * this.renderer.domElement.height;
    this.renderer.render(this.space, this.camera);
  }
}
