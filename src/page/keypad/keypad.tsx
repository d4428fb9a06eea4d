// Keys on the screen, for a panel with no keyboard. They serve every box on the page.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { decimalMark } from '../locale.js';
import { t } from '../words.js';
import './keypad.css';

export const ERASE = '⌫';
export const SHIFT = '⇧';
export const SYMBOLS = '#+=';
export const DONE = 'OK';
export const SPACE = ' ';

export type Rows = readonly (readonly string[])[];

const rows = (...lines: string[]): string[][] => lines.map((line) => line.split(' '));

/** `kind` is that of a field. A time needs its unit, and a count no decimal mark. */
export function numberKeys(kind: string, mark: string): Rows {
  const point = kind === 'count' ? '00' : mark;
  const last = kind === 'duration' ? `s min ${DONE}` : DONE;
  return rows(`1 2 3 4 5 ${ERASE}`, `6 7 8 9 0 ${point}`, last);
}

export function letterKeys(page: 'small' | 'capital' | 'symbols'): Rows {
  const letters = ['q w e r t y u i o p', 'a s d f g h j k l ñ', 'z x c v b n m , . -'];
  const symbols = ['á é í ó ú ü Ø × ( )', '+ = / \\ _ : ; % & *', '! ? @ # $ < > " \' ~'];
  const lines = page === 'symbols' ? symbols : letters;
  return [
    ...rows(
      '1 2 3 4 5 6 7 8 9 0',
      ...lines.map((line) => (page === 'capital' ? line.toUpperCase() : line)),
    ),
    [SHIFT, SYMBOLS, SPACE, ERASE, DONE],
  ];
}

type Box = HTMLInputElement | HTMLTextAreaElement;

const BOXES = 'textarea, input:is(:not([type]), [type=text], [type=search], [type=password])';
/** A phone has a keyboard of its own. A Pi's screen may pass its touches off as a mouse's. */
const PANEL = '(min-width: 640px) and ((pointer: coarse) or (max-height: 600px))';

const boxOf = ({ target }: Event): Box | null =>
  target instanceof Element && target.matches(BOXES) && matchMedia(PANEL).matches
    ? (target as Box)
    : null;

export function Keypad(): JSX.Element | null {
  const [box, setBox] = useState<Box | null>(null);
  const [, setTyped] = useState({});
  const [page, setPage] = useState<Parameters<typeof letterKeys>[0]>('small');

  useEffect(() => {
    // Before the box has the focus, or the system's own keyboard would cover the machine.
    addEventListener('pointerdown', (event) => boxOf(event)?.setAttribute('inputmode', 'none'));
    addEventListener('click', (event) => {
      const tapped = boxOf(event);
      if (tapped?.dataset.kind) tapped.select();
      if (tapped) setBox(tapped);
    });
    addEventListener('input', () => setTyped({}));
    for (const type of ['focusout', 'hashchange']) addEventListener(type, () => setBox(null));
  }, []);
  if (!box?.isConnected) return null;

  const press = (key: string): void => {
    if (key === DONE) box.blur();
    else if (key === SHIFT) setPage(page === 'capital' ? 'small' : 'capital');
    else if (key === SYMBOLS) setPage(page === 'symbols' ? 'small' : 'symbols');
    else type(box, key);
  };
  const { kind } = box.dataset;
  const names: Record<string, string> = {
    [ERASE]: t('Erase', 'Borrar'),
    [SHIFT]: t('Capitals', 'Mayúsculas'),
    [SYMBOLS]: t('Symbols', 'Símbolos'),
    [SPACE]: t('Space', 'Espacio'),
    [DONE]: t('Done', 'Listo'),
  };
  return (
    <div
      class={kind ? 'keypad' : 'keypad letters'}
      role="group"
      aria-label={t('Keypad', 'Teclado')}
      // The box keeps the focus, and with it what is selected.
      onMouseDown={(event) => event.preventDefault()}
    >
      <p>
        <span class="soft">{box.labels?.[0]?.firstChild?.textContent ?? box.ariaLabel}</span>
        <strong>{box.type === 'password' ? '•'.repeat(box.value.length) : box.value}</strong>
      </p>
      {(kind ? numberKeys(kind, decimalMark()) : letterKeys(page)).map((row, at) => (
        <div key={at}>
          {row.map((key) => (
            <button
              key={key}
              type="button"
              tabIndex={-1}
              class={key === DONE ? 'primary' : undefined}
              aria-label={names[key]}
              onClick={() => press(key)}
            >
              {key === DONE || key === SPACE ? names[key] : key}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}

function type(box: Box, key: string): void {
  const [from, to] = [box.selectionStart ?? 0, box.selectionEnd ?? 0];
  if (key === ERASE) box.setRangeText('', from === to ? Math.max(0, from - 1) : from, to, 'end');
  else if (box.maxLength < 0 || box.value.length - (to - from) < box.maxLength)
    box.setRangeText(key, from, to, 'end');
  box.dispatchEvent(new Event('input', { bubbles: true }));
}
