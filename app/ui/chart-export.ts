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

export async function chartAsPng(chart: SVGSVGElement, caption: ChartCaption): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(chartAsSvg(chart, caption));
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob();
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
