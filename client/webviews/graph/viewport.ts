import { element } from '../common/dom';
import type { Box } from './layout';

const MIN_SCALE = 0.1;
const MAX_SCALE = 2.5;
const READABLE_SCALE = 0.7;

/** The visible area of the drawing, with drag, scroll and zoom. */
export class Viewport {
  readonly content = element('div', 'content');
  readonly node = element('div', 'viewport', this.content);
  private x = 0;
  private y = 0;
  private scale = 1;

  constructor() {
    this.node.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    this.node.addEventListener('pointerdown', (event) => {
      if (event.button === 0 && !(event.target as Element).closest('.node')) this.node.setPointerCapture(event.pointerId);
    });
    this.node.addEventListener('pointermove', (event) => {
      if (this.node.hasPointerCapture(event.pointerId)) this.pan(event.movementX, event.movementY);
    });
  }

  pan(dx: number, dy: number): void {
    this.x += dx;
    this.y += dy;
    this.content.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }

  zoom(factor: number, x = this.node.clientWidth / 2, y = this.node.clientHeight / 2): void {
    const applied = Math.min(Math.max(this.scale * factor, MIN_SCALE), MAX_SCALE) / this.scale;
    this.scale *= applied;
    this.pan((this.x - x) * (applied - 1), (this.y - y) * (applied - 1));
  }

  /** Zooms to fit the drawing. Given `keep`, it centres on that box and does not zoom out below a readable scale. */
  fit(width: number, height: number, keep?: Box): void {
    const { clientWidth, clientHeight } = this.node;
    this.scale = Math.max(Math.min(clientWidth / width, clientHeight / height, 1), keep ? READABLE_SCALE : MIN_SCALE);
    const offset = (room: number, size: number, center = size / 2) => {
      const spare = room - size * this.scale;
      return spare >= 0 ? spare / 2 : Math.min(Math.max(room / 2 - center * this.scale, spare), 0);
    };
    this.x = this.y = 0;
    this.pan(offset(clientWidth, width, keep?.x), offset(clientHeight, height, keep?.y));
  }

  bringIntoView(box: Box): void {
    const shift = (origin: number, center: number, size: number, room: number) => {
      const start = origin + (center - size / 2) * this.scale - 16;
      const end = origin + (center + size / 2) * this.scale + 16;
      return start < 0 ? -start : Math.min(room - end, 0);
    };
    this.pan(shift(this.x, box.x, box.width, this.node.clientWidth), shift(this.y, box.y, box.height, this.node.clientHeight));
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.node.getBoundingClientRect();
    // A pinch on a touchpad arrives as the wheel with Ctrl.
    if (event.ctrlKey || event.metaKey)
      this.zoom(Math.exp(-Math.max(Math.min(event.deltaY, 30), -30) / 150), event.clientX - left, event.clientY - top);
    else if (event.shiftKey) this.pan(-event.deltaY - event.deltaX, 0);
    else this.pan(-event.deltaX, -event.deltaY);
  }
}
