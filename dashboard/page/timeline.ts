import { parseTimestamp } from '../../core/calendar.js';
import { grouped } from '../../core/wording.js';
import type { EditionSummary } from '../api-types.js';
import { dayPicker } from './controls.js';
import { el } from './dom.js';
import { formatDay } from './format.js';
import { type Changes, select, selected } from './selection.js';

const FRAME_MS = 300;
/** A long history skips editions, so that it plays in about a minute. */
const MAX_FRAMES = 150;

/** The as-of control. It is never redrawn with the view, since replacing the slider would end a drag. */
export class Timeline {
  private readonly slider = el('input', { id: 'choose-as-of', type: 'range', min: '0', ariaLabel: 'As of edition' });
  private readonly playButton = el('button', { id: 'play', type: 'button' }, 'Play');
  private readonly reading = el('output', { id: 'as-of-edition', ariaLive: 'off' });
  private readonly day = dayPicker('as_of', 'or the end of', '');
  private editions: readonly EditionSummary[] = [];
  private pinned: Changes = {};
  /** The position that the page is on its way to. */
  private wanted: number | undefined;
  private isMoving = false;
  /** One drag, or one playing, makes one entry in the browser's history. */
  private hasEntry = false;
  private playing: symbol | undefined;

  constructor(
    private readonly bar: HTMLElement,
    private readonly untilDrawn: () => Promise<void>,
  ) {
    this.slider.oninput = () => {
      this.pause();
      void this.moveTo(this.slider.valueAsNumber);
    };
    this.slider.onpointerdown = this.slider.onfocus = () => {
      this.hasEntry = false;
    };
    this.playButton.onclick = () => (this.playing ? this.pause() : void this.play());
    this.day.addEventListener('change', () => this.pause());
    addEventListener('popstate', () => this.pause());
    bar.append(this.playButton, this.reading, this.slider, this.day);
  }

  /** `editions` are the finished ones of what the view shows, oldest first. `pinned` goes into the URL with each move. */
  show(editions: readonly EditionSummary[], pinned: Changes): void {
    if (editions[0]?.id !== this.editions[0]?.id) this.pause();
    [this.editions, this.pinned] = [editions, pinned];
    const asOf = selected('as_of') ?? '';
    this.bar.hidden = editions.length < 2 && asOf === '';
    this.slider.max = String(editions.length - 1);
    this.playButton.disabled = editions.length < 2;
    const field = this.day.querySelector('input') as HTMLInputElement;
    const day = /^\d{4}-\d\d-\d\d$/.test(asOf) ? asOf : '';
    if (field.value !== day && !field.matches(':focus')) field.value = day;
    if (!this.isMoving) this.point(positionOf(asOf, editions));
  }

  private point(position: number): void {
    const edition = this.editions[position];
    const isLast = position === this.editions.length - 1;
    const text = edition ? `edition ${edition.id}, ${formatDay(edition.published_at)}` : 'before the first edition';
    this.slider.valueAsNumber = position;
    this.slider.ariaValueText = `${text} (${grouped(position + 1)} of ${grouped(this.editions.length)})`;
    this.reading.replaceChildren(el('b', {}, edition && isLast ? 'Latest: ' : 'As of '), text);
  }

  /** A drag passes editions faster than they can be drawn, so those passed during a drawing are skipped. */
  private async moveTo(position: number): Promise<void> {
    this.point(position);
    this.wanted = position;
    if (this.isMoving) return;
    this.isMoving = true;
    while (this.wanted !== undefined) {
      const isPast = this.wanted < this.editions.length - 1;
      const as_of = isPast ? String(this.editions[this.wanted].id) : undefined;
      select({ ...this.pinned, ...placesOnShow(), as_of }, this.hasEntry);
      [this.wanted, this.hasEntry] = [undefined, true];
      await this.untilDrawn();
    }
    this.isMoving = false;
  }

  private async play(): Promise<void> {
    const playing = Symbol();
    [this.playing, this.hasEntry, this.playButton.textContent] = [playing, false, 'Pause'];
    const last = (): number => this.editions.length - 1;
    const stride = Math.ceil(last() / MAX_FRAMES);
    let position = this.slider.valueAsNumber < last() ? this.slider.valueAsNumber : -stride;
    while (this.playing === playing) {
      position = Math.min(position + stride, last());
      if (position === last()) this.pause();
      await Promise.all([this.moveTo(position), new Promise((resolve) => setTimeout(resolve, FRAME_MS))]);
    }
  }

  private pause(): void {
    [this.playing, this.playButton.textContent] = [undefined, 'Play'];
  }
}

/** Left to its own suggestions, a view would show other places as of each edition. */
function placesOnShow(): Changes {
  const controls = [...document.querySelectorAll<HTMLButtonElement | HTMLSelectElement>('main [name=place]')];
  return controls.length > 0 ? { place: controls.map(({ value }) => value) } : {};
}

function positionOf(asOf: string, editions: readonly EditionSummary[]): number {
  const time = parseTimestamp(asOf, '23:59:59');
  if (!time) return editions.findLastIndex(({ id }) => asOf === '' || id <= Number(asOf));
  // Editions need not have been loaded in the order in which they were published.
  const times = editions.map(({ published_at }) => published_at);
  const reached = times.filter((one) => one <= time).sort();
  return times.lastIndexOf(reached.at(-1) ?? '');
}
