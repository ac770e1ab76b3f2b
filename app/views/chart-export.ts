/** A chart on the page as a picture that stands alone: with its title, legend and notes, and its colours resolved. */

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const KEPT_STYLES = ['fill', 'stroke', 'font-size', 'font-weight', 'text-anchor'];
const MARGIN = 16;
const LINE_HEIGHT = 18;
const CHARACTER_WIDTH = 6.2;
const PNG_SCALE = 2;

export interface ChartCaption {
  title: string;
  legend: readonly { label: string; colour: string; dash?: string }[];
  notes: readonly string[];
}

function add(parent: Element, tag: string, attributes: Record<string, string | number>, text = ''): Element {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

function resolvedCopy(chart: SVGSVGElement): SVGSVGElement {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const originals = [chart, ...chart.querySelectorAll('*')];
  [copy, ...copy.querySelectorAll('*')].forEach((element, index) => {
    const style = getComputedStyle(originals[index]);
    element.removeAttribute('style');
    for (const name of KEPT_STYLES) element.setAttribute(name, style.getPropertyValue(name));
  });
  return copy;
}

function resolveColour(colour: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = colour;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

function compose(chart: SVGSVGElement, { title, legend, notes }: ChartCaption): SVGSVGElement {
  const { width: chartWidth, height: chartHeight } = chart.getBoundingClientRect();
  const picture = document.createElementNS(SVG_NAMESPACE, 'svg');
  add(picture, 'rect', { width: '100%', height: '100%', fill: resolveColour('var(--surface)') });
  const page = add(picture, 'g', {
    transform: `translate(${MARGIN} ${MARGIN})`,
    fill: resolveColour('var(--text)'),
    'font-family': getComputedStyle(chart).fontFamily,
    'font-size': 11,
  });
  add(page, 'text', { y: 12, 'font-size': 14, 'font-weight': 600 }, title);
  add(page, 'g', { transform: `translate(0 ${LINE_HEIGHT})` }).append(resolvedCopy(chart));
  let x = 0;
  let y = chartHeight + 2 * LINE_HEIGHT;
  for (const { label, colour, dash = 'none' } of legend) {
    const itemWidth = 36 + label.length * CHARACTER_WIDTH;
    if (x > 0 && x + itemWidth > chartWidth) [x, y] = [0, y + LINE_HEIGHT];
    const stroke = { stroke: resolveColour(colour), 'stroke-width': 2.5, 'stroke-dasharray': dash };
    add(page, 'path', { d: `M${x} ${y - 4}h18`, ...stroke });
    add(page, 'text', { x: x + 23, y }, label);
    x += itemWidth;
  }
  const linePattern = new RegExp(`\\S.{0,${Math.floor(chartWidth / CHARACTER_WIDTH)}}(?=\\s|$)|\\S+`, 'g');
  for (const line of notes.flatMap((note) => note.replace(/\p{Cc}/gu, ' ').match(linePattern) ?? [])) {
    add(page, 'text', { y: (y += LINE_HEIGHT), fill: resolveColour('var(--text-muted)') }, line);
  }
  picture.setAttribute('width', String(Math.ceil(chartWidth + 2 * MARGIN)));
  picture.setAttribute('height', String(Math.ceil(y + 2 * MARGIN)));
  return picture;
}

export function chartAsSvg(chart: SVGSVGElement, caption: ChartCaption): Blob {
  const text = new XMLSerializer().serializeToString(compose(chart, caption));
  return new Blob([text], { type: 'image/svg+xml' });
}

function outlineOf(shape: SVGGraphicsElement): Path2D {
  if (shape instanceof SVGPathElement) return new Path2D(shape.getAttribute('d') ?? '');
  const path = new Path2D();
  const { x, y, width, height } = shape.getBBox();
  if (shape instanceof SVGCircleElement) path.arc(x + width / 2, y + height / 2, width / 2, 0, 2 * Math.PI);
  else path.rect(x, y, width, height); // A chart's lines are level or upright, so each is a flat rectangle.
  return path;
}

function paint(context: OffscreenCanvasRenderingContext2D, shape: SVGGraphicsElement): void {
  const style = getComputedStyle(shape);
  context.setTransform(new DOMMatrix().scale(PNG_SCALE).multiply(shape.getScreenCTM() ?? undefined));
  const clipId = /#([^")]+)/.exec(shape.closest('[clip-path]')?.getAttribute('clip-path') ?? '')?.[1];
  const clip = clipId && document.getElementById(clipId)?.querySelector('rect');
  if (clip) {
    context.beginPath();
    context.rect(
      clip.x.baseVal.value,
      clip.y.baseVal.value,
      clip.width.baseVal.value,
      clip.height.baseVal.value,
    );
    context.clip();
  }
  context.globalAlpha = Number(shape.closest('[opacity]')?.getAttribute('opacity') ?? 1);
  context.fillStyle = style.fill;
  if (shape instanceof SVGTextContentElement) {
    if (shape.childElementCount > 0 || shape.getNumberOfChars() === 0) return;
    const { x, y } = shape.getStartPositionOfChar(0);
    context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    context.fillText(shape.textContent, x, y);
    return;
  }
  const outline = outlineOf(shape);
  if (style.fill !== 'none') context.fill(outline);
  if (style.stroke === 'none') return;
  context.globalAlpha *= Number(style.strokeOpacity);
  context.strokeStyle = style.stroke;
  context.lineWidth = parseFloat(style.strokeWidth);
  context.lineJoin = 'round';
  context.setLineDash(style.strokeDasharray.match(/[\d.]+/g)?.map(Number) ?? []);
  context.stroke(outline);
}

/** Painted shape by shape, because the Content-Security-Policy lets no image load from a blob. */
export async function chartAsPng(chart: SVGSVGElement, caption: ChartCaption): Promise<Blob> {
  const picture = document.body.appendChild(compose(chart, caption));
  Object.assign(picture.style, { position: 'fixed', left: '0', top: '0' });
  const canvas = new OffscreenCanvas(
    picture.width.baseVal.value * PNG_SCALE,
    picture.height.baseVal.value * PNG_SCALE,
  );
  const context = canvas.getContext('2d')!;
  try {
    for (const shape of picture.querySelectorAll<SVGGraphicsElement>(
      'path, rect, line, circle, text, tspan',
    )) {
      if (shape.closest('clipPath')) continue;
      context.save();
      paint(context, shape);
      context.restore();
    }
  } finally {
    picture.remove();
  }
  return canvas.convertToBlob();
}
