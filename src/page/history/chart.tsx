import type { JSX } from 'preact';
import { number, t } from '../words.js';
import { ticksUpTo } from './scale.js';

// Heights are in pixels and widths in per cent, so the letters keep their size on any screen.
const TOP = 10;
const BASE = 150;
const MAX_LABELS = 4;

interface Point {
  /** The short label under the axis. */
  readonly label: string;
  /** The full label in the table. */
  readonly about: string;
  readonly value: number;
}

interface ChartProps {
  readonly marks: 'bars' | 'dots';
  /** What the horizontal and the vertical axis measure. */
  readonly axes: readonly [string, string];
  readonly points: readonly Point[];
}

export function Chart({ marks, axes: [across, up], points }: ChartProps): JSX.Element {
  const highest = Math.max(...points.map(({ value }) => value));
  const ticks = ticksUpTo(highest);
  const labelEvery = Math.ceil(points.length / MAX_LABELS);
  const x = (slots: number): string => `${(100 * slots) / points.length}%`;
  const y = (value: number): number => BASE - ((BASE - TOP) * value) / Math.max(...ticks);
  const description = `${up} / ${across}. ${t('Highest', 'Máximo')}: ${number(highest, 2)}`;

  return (
    <div class="history-chart">
      <p class="soft">{up}</p>
      <svg height={BASE + 26} role="img" aria-label={description}>
        {ticks.map((tick) => (
          <g key={tick}>
            <line x2="100%" y1={y(tick)} y2={y(tick)} />
            <text x={-6} y={y(tick) + 4} text-anchor="end">
              {number(tick)}
            </text>
          </g>
        ))}
        {points.map(({ label, value }, slot) => (
          <g key={slot}>
            {marks === 'bars' ? (
              <rect x={x(slot + 0.1)} width={x(0.8)} y={y(value)} height={BASE - y(value)} />
            ) : (
              <circle cx={x(slot + 0.5)} cy={y(value)} r={3} />
            )}
            {slot % labelEvery === 0 && (
              <>
                <line x1={x(slot + 0.5)} x2={x(slot + 0.5)} y1={BASE} y2={BASE + 6} />
                <text x={x(slot + 0.5)} y={BASE + 20} text-anchor="middle">
                  {label}
                </text>
              </>
            )}
          </g>
        ))}
      </svg>
      <details>
        <summary>{t('As a table', 'Como tabla')}</summary>
        <table>
          <thead>
            <tr>
              <th>{across}</th>
              <th>{up}</th>
            </tr>
          </thead>
          <tbody>
            {points.map(({ about, value }, slot) => (
              <tr key={slot}>
                <td>{about}</td>
                <td>{number(value, 2)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </details>
    </div>
  );
}
