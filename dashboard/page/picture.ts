import { el, svg } from './dom.js';

const WIDTH = 900;
const MARGIN = 24;
const PNG_SCALE = 2;
const SANS = 'Helvetica, Arial, sans-serif';

export type Legend = ReadonlyArray<readonly [label: string, colour: string]>;

/** A chart with all that it needs to stand alone. */
export interface Picture {
  readonly subject: string;
  readonly title: string;
  readonly note: string;
  readonly legend: Legend;
  readonly footer: readonly string[];
  draw(width: number): Element;
}

const TEXT_STYLES = {
  title: { 'font-size': 23, 'font-weight': 600, 'font-family': 'Georgia, serif', fill: 'var(--text)' },
  panel: { 'font-size': 14, 'font-weight': 600, 'font-family': SANS, fill: 'var(--text)' },
  note: { 'font-size': 14, 'font-weight': 400, 'font-family': SANS, fill: 'var(--muted)' },
  small: { 'font-size': 12, 'font-weight': 400, 'font-family': SANS, fill: 'var(--muted)' },
};
type TextStyle = (typeof TEXT_STYLES)['note'];

function newCanvas(width = 1, height = 1): CanvasRenderingContext2D {
  return el('canvas', { width, height }).getContext('2d') as CanvasRenderingContext2D;
}

/** An SVG that is filled from the top down. */
class Sheet {
  readonly root = svg('svg', { 'font-family': SANS, color: 'var(--text)' });
  private readonly ruler = newCanvas();
  private top = MARGIN;

  paragraph(text: string, style: TextStyle): void {
    const lines: string[] = [];
    for (const word of text.split(' ')) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && this.widthOf(longer, style) <= WIDTH - 2 * MARGIN) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    for (const line of lines) {
      this.write(line, style, MARGIN, this.top);
      this.top += style['font-size'] * 1.4;
    }
    this.top += 2;
  }

  legend(entries: Legend): void {
    let left = Number.POSITIVE_INFINITY;
    for (const [label, fill] of entries) {
      const width = this.widthOf(label, TEXT_STYLES.small) + 32;
      if (left + width > WIDTH - MARGIN) [left, this.top] = [MARGIN, this.top + 20];
      this.root.append(svg('rect', { x: left, y: this.top - 12, width: 11, height: 11, rx: 3, fill }));
      this.write(label, TEXT_STYLES.small, left + 16, this.top - 14);
      left += width;
    }
  }

  /** Takes the charts and their headings from where the browser has laid them out. */
  charts(laidOut: Element): void {
    const frame = laidOut.getBoundingClientRect();
    for (const part of laidOut.querySelectorAll('svg, h3')) {
      const box = part.getBoundingClientRect();
      const [x, y] = [MARGIN + box.x - frame.x, this.top + 12 + box.y - frame.y];
      if (part.matches('h3')) this.write(part.textContent, TEXT_STYLES.panel, x, y);
      else this.root.append(chartGroup(part, x, y));
    }
    this.top += frame.height + 28;
  }

  finish(): SVGElement {
    const height = Math.ceil(this.top + MARGIN / 2);
    this.root.prepend(svg('rect', { width: WIDTH, height, fill: 'var(--card)' }));
    for (const [name, value] of Object.entries({ width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}` }))
      this.root.setAttribute(name, String(value));
    return this.root;
  }

  private write(text: string, style: TextStyle, x: number, top: number): void {
    this.root.append(svg('text', { ...style, x, y: top + style['font-size'] }, text));
  }

  private widthOf(text: string, style: TextStyle): number {
    this.ruler.font = `${style['font-weight']} ${style['font-size']}px ${style['font-family']}`;
    return this.ruler.measureText(text).width;
  }
}

function chartGroup(chart: Element, x: number, y: number): SVGElement {
  const copy = chart.cloneNode(true) as Element;
  for (const tip of copy.querySelectorAll('[aria-label=tip]')) tip.remove();
  const inherited = { fill: 'currentColor', 'font-size': 12, 'text-anchor': 'middle' };
  return svg('g', { transform: `translate(${x},${y})`, ...inherited }, ...copy.children);
}

/** Other programs know nothing of the page's style sheet, so each variable becomes its colour in the light theme. */
function spellOutColours(root: Element, theme: CSSStyleDeclaration): void {
  for (const element of [root, ...root.querySelectorAll('*')]) {
    for (const paint of ['fill', 'stroke', 'color']) {
      const colour = element.getAttribute(paint)?.replace('currentColor', 'var(--text)');
      const variable = colour?.match(/^var\((.+)\)$/)?.[1];
      if (variable)
        element.setAttribute(paint, theme.getPropertyValue(variable).replace(/^light-dark\((.+?),.*/, '$1'));
    }
  }
}

/** The same size and the same light colours, whatever the reader's screen. */
export function svgOf({ subject, title, note, legend, footer, draw }: Picture): Blob {
  const stage = el('div', { className: 'drawing stage' }, draw(WIDTH - 2 * MARGIN));
  stage.style.width = `${WIDTH - 2 * MARGIN}px`;
  document.body.append(stage);
  const sheet = new Sheet();
  sheet.paragraph(subject, TEXT_STYLES.note);
  sheet.paragraph(title, TEXT_STYLES.title);
  sheet.paragraph(note, TEXT_STYLES.note);
  sheet.legend(legend);
  sheet.charts(stage);
  for (const line of footer) sheet.paragraph(line, TEXT_STYLES.small);
  const root = sheet.finish();
  root.prepend(svg('title', {}, title));
  spellOutColours(root, getComputedStyle(stage));
  stage.remove();
  // XML has no way to spell most control characters, and a name may hold one.
  const text = new XMLSerializer().serializeToString(root).replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
  return new Blob([text], { type: 'image/svg+xml' });
}

export async function pngOf(picture: Blob): Promise<Blob> {
  const image = el('img', { src: URL.createObjectURL(picture) });
  await image.decode();
  const context = newCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  context.drawImage(image, 0, 0, context.canvas.width, context.canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => context.canvas.toBlob((png) => resolve(png as Blob)));
}
